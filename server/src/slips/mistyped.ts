// :t1 :unit :celsius .   :t2 :unit :celsius .   …   :t400 :unit :celcius .
import { compareText } from '../base/sort';
import type { Work } from '../base/work';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { ANY_CLASS, type Census, FREQUENT } from './census';
import { mistypedReferences } from './dangling';
import { lexicalOf } from './forms';
import type { MistypedProperty, MistypedValue } from './slip';
import { Neighbourhood } from './spelling';
import type { Subject } from './subjects';

const TERMS_PER_STEP = 256;
/** In the place of a value's predicate, for properties. */
const NO_PREDICATE = 0;

interface Use {
  term: TermId;
  count: number;
}

export class MistypedTerms {
  /** By a term that one subject has, what was probably meant. */
  private readonly properties = new Map<TermId, Use>();
  private readonly values = new Map<TermId, Use>();
  private readonly frequent = new Neighbourhood<Use>();
  private readonly groups = new Set<TermId>();
  /** By predicate, how many of its values one subject alone has. */
  private readonly singles = new Map<TermId, number>();

  private constructor(private readonly census: Census) {}

  static *of(census: Census): Work<MistypedTerms> {
    const rule = new MistypedTerms(census);
    yield* rule.forEachUse(
      (group, { count }) => count === 1 && rule.singles.set(group, (rule.singles.get(group) ?? 0) + 1),
    );
    yield* rule.forEachUse((group, use) => use.count >= FREQUENT && rule.noteFrequent(group, use));
    yield* rule.forEachUse((group, use) => use.count === 1 && rule.groups.has(group) && rule.noteRare(group, use.term));
    for (const [typed, term] of yield* mistypedReferences(census))
      if (!rule.values.has(typed)) rule.values.set(typed, { term, count: 0 });
    return rule;
  }

  check({ node, predicates, objects }: Subject): (MistypedProperty | MistypedValue)[] {
    const slips: (MistypedProperty | MistypedValue)[] = [];
    if (this.properties.size + this.values.size === 0) return slips;
    predicates.forEach((predicate, at) => {
      const [property, value] = [this.properties.get(predicate), this.values.get(objects[at])];
      if (property && predicates[at - 1] !== predicate)
        slips.push({ kind: 'mistyped-property', node, predicate, meant: property.term, count: property.count });
      // Beside the frequent spelling, or said of it, the rare one is given as a variant.
      if (
        value &&
        value.term !== this.census.graph.molecules.subjectOf(node) &&
        !objects.some((object, other) => object === value.term && predicates[other] === predicate)
      ) {
        const { term: meant, count } = value;
        slips.push({ kind: 'mistyped-value', node, predicate, object: objects[at], meant, count });
      }
    });
    return slips;
  }

  /** Properties form one group, and the values of each property another. */
  private *forEachUse(visit: (group: TermId, use: Use) => unknown): Work<void> {
    const { holders, pairs } = this.census;
    for (const tally of [holders, pairs]) {
      for (let index = 0; index < tally.size; index++) {
        if (index % TERMS_PER_STEP === 0) yield;
        const use = { term: tally.secondAt(index), count: tally.at(index) };
        if (tally === pairs) visit(tally.firstAt(index), use);
        else if (tally.firstAt(index) === ANY_CLASS) visit(NO_PREDICATE, use);
      }
    }
  }

  private noteFrequent(group: TermId, use: Use): void {
    // Where new texts keep coming, as with names, one more is no surprise, however close to a known one.
    const isLiteral = this.census.graph.terms.kind(use.term) === TermKind.Literal;
    const text = isLiteral && use.count < (this.singles.get(group) ?? 0) ? undefined : this.textOf(use.term);
    if (text === undefined) return;
    this.frequent.add(group, text, use);
    this.groups.add(group);
  }

  private noteRare(group: TermId, term: TermId): void {
    const { graph, mentions, forms, holders } = this.census;
    // What the file describes, or uses again elsewhere, is meant.
    const isUsedElsewhere =
      group === NO_PREDICATE ? mentions[term] > 0 : mentions[term] > 1 || holders.of(ANY_CLASS, term) > 0;
    const text = isUsedElsewhere ? undefined : this.textOf(term);
    if (text === undefined) return;
    const [meant] = this.frequent
      .near(group, text)
      .filter((use) => forms.of(use.term) === forms.of(term))
      .sort((a, b) => b.count - a.count || compareText(graph.terms.key(a.term), graph.terms.key(b.term)));
    if (meant) (group === NO_PREDICATE ? this.properties : this.values).set(term, meant);
  }

  private textOf(term: TermId): string | undefined {
    const { terms } = this.census.graph;
    const kind = terms.kind(term);
    if (kind === TermKind.Iri) return terms.iriOf(term);
    return kind === TermKind.Literal ? lexicalOf(terms.key(term)) : undefined;
  }
}
