// :lamp1 a :Lamp ; :watts 40 .   :lamp2 a :Lamp ; :watts 60 .   …   :lamp400 a :Lamp .
import { compareText } from '../base/sort';
import { forEachIndex, type Work } from '../base/work';
import type { Graph } from '../graph/graph';
import type { TermId } from '../syntax/terms/terms';
import { ANY_CLASS, type Census, isNearlyAll } from './census';
import type { MissingProperty, Slip } from './slip';
import { sourcesOf, type Subject } from './subjects';
import { addTo } from './tally';

/** More than for a value's form, since many properties are optional. */
const FEWEST_WITNESSES = 15;

export class MissingProperties {
  /** By class, the predicates that nearly all instances have, but not all. */
  private readonly expected = new Map<TermId, TermId[]>();

  private constructor(private readonly census: Census) {}

  static *of(census: Census): Work<MissingProperties> {
    const rule = new MissingProperties(census);
    const { holders, instances } = census;
    yield* forEachIndex(holders.size, (usage) => {
      const [type, count] = [holders.firstAt(usage), holders.at(usage)];
      const total = instances.get(type) ?? 0;
      if (type !== ANY_CLASS && count < total && isNearlyAll(count, total, FEWEST_WITNESSES))
        addTo(rule.expected, type, holders.secondAt(usage));
    });
    return rule;
  }

  /** For each predicate, the class with the best evidence. */
  check(subject: Subject): MissingProperty[] {
    const { holders, instances, graph } = this.census;
    const slips: MissingProperty[] = [];
    for (const type of subject.classes) {
      for (const predicate of this.expected.get(type) ?? []) {
        // Another of its classes may be a sort of thing that never has the property.
        if (subject.has(predicate) || subject.classes.some((other) => holders.of(other, predicate) === 0)) continue;
        const [count, total] = [holders.of(type, predicate), instances.get(type) ?? 0];
        slips.push({ kind: 'missing-property', node: subject.node, predicate, class: type, count, total });
      }
    }
    const key = (term: TermId): string => graph.terms.key(term);
    return slips
      .sort((a, b) => b.count - a.count || compareText(key(a.class), key(b.class)))
      .filter((slip, index) => slips.findIndex(({ predicate }) => predicate === slip.predicate) === index);
  }
}

/** A description may be spread over the graphs of a dataset. */
export function* unlessGivenElsewhere(graph: Graph, slips: Slip[]): Work<Slip[]> {
  const { molecules } = graph;
  const lacking = new Map<TermId, Slip[]>();
  for (const slip of slips) if (slip.kind === 'missing-property') addTo(lacking, molecules.subjectOf(slip.node), slip);
  if (lacking.size === 0) return slips;
  const given = new Set<Slip>();
  yield* forEachIndex(molecules.count, (node) => {
    for (const slip of lacking.get(molecules.subjectOf(node)) ?? [])
      if (sourcesOf(graph, node, slip.predicate).length > 0) given.add(slip);
  });
  return slips.filter((slip) => !given.has(slip));
}
