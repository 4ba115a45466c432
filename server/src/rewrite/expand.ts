import { allocateBytes, allocateInts } from '../base/allocate';
import { PairTable } from '../base/pair-table';
import { Refusal } from '../base/refusal';
import { formatCount } from '../base/words';
import { finish, forEachIndex, type Work } from '../base/work';
import { annotationTest } from '../graph/annotated';
import type { Graph, Surrogate } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { classesHeldBy } from '../graph/untyped';
import { MAX_TRIPLES } from '../syntax/limits';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { Placement } from './order/placement';
import { Fate, type NewPair, type Patch, removeRepeats } from './patch';
import { refuseAt, requireSound } from './refusals';

/** Replacements of larger molecules are kept, since working them out reads the whole molecule. */
const SMALL_MOLECULE = 16;

/** Undoes the factorization of some classes, or of all. */
export function expand(graph: Graph, classes?: TermId[]): Patch {
  return finish(expandInSteps(graph, classes));
}

export function* expandInSteps(graph: Graph, classes?: TermId[]): Work<Patch> {
  requireSound(graph, classes ? ['chained-surrogate'] : ['chained-surrogate', 'missing-surrogate']);
  const chosen = graph.surrogates.filter(
    ({ node }) => !classes || classesHeldBy(graph, node).some((type) => classes.includes(type)),
  );
  return yield* new Unlinking(graph, new Map(chosen.map((surrogate) => [surrogate, surrogate.links]))).toPatch();
}

/** Gives the subjects of these link triples their own triples back. A surrogate goes with its last member. */
export function detach(graph: Graph, links: number[]): Patch {
  requireSound(graph, []);
  const leaving = new Map<Surrogate, number[]>();
  for (const link of links) {
    const surrogate = graph.targetOf(link);
    if (!surrogate || surrogate.node < 0) refuseAt(graph, link, 'The surrogate of this link is not in the file.');
    leaving
      .set(surrogate, leaving.get(surrogate) ?? [])
      .get(surrogate)
      ?.push(link);
  }
  return finish(new Unlinking(graph, leaving).toPatch());
}

class Unlinking {
  private readonly fates: Uint8Array;
  private readonly replacements = new Map<NodeId, Map<number, NewPair[]>>();
  private latest: { node: NodeId; replacements: Map<number, NewPair[]> } | undefined;
  /** Scratch: the pairs of one subject. After edits by hand, a member may say again what its surrogate says. */
  private readonly said = new PairTable();
  private placement: Placement | undefined;
  /** By node: 1 for a member that gets the triples of its one surrogate as they are, and none of them twice. */
  private readonly isPlain: Uint8Array;
  /** By predicate, the last member plus one that has it. Undefined if edges lead to surrogates. */
  private readonly lastUsers: Int32Array | undefined;

  /** @param leaving For each surrogate, the links to undo. */
  constructor(
    private readonly graph: Graph,
    private readonly leaving: Map<Surrogate, number[]>,
  ) {
    this.fates = allocateBytes(graph.triples.count);
    this.isPlain = allocateBytes(graph.molecules.count);
    if (graph.surrogates.every(({ incoming }) => incoming.length === 0))
      this.lastUsers = allocateInts(graph.terms.size);
  }

  *toPatch(): Work<Patch> {
    const { graph, fates } = this;
    this.requireBearableSize();
    for (const [{ incoming }, links] of this.leaving) {
      for (const triple of links) fates[triple] = Fate.Replaced;
      for (const triple of incoming) fates[triple] = Fate.Replaced;
    }
    yield;
    const vanishing = [...this.leaving.keys()].filter((surrogate) => this.vanishes(surrogate));
    for (const { node } of vanishing) for (const triple of graph.molecules.of(node)) fates[triple] = Fate.Removed;
    this.requireNoAnnotations();
    removeRepeats(graph, fates);
    yield* forEachIndex(fates.length, (triple) => this.markAnchors(triple));
    return {
      fates,
      molecules: [],
      labels: this.labelShared(),
      prefix: vanishing.length > 0 && vanishing.length === graph.surrogates.length ? 'drop' : 'keep',
      replacementOf: (triple) => this.replacementOf(triple),
    };
  }

  /** A triple that gets new neighbours is replaced by them and itself. */
  private markAnchors(link: number): void {
    const { fates, graph } = this;
    if (fates[link] !== Fate.Replaced || !graph.isLink(link)) return;
    const surrogate = graph.targetOf(link);
    const member = graph.molecules.subjectNode(link);
    if (!surrogate || surrogate.node < 0 || graph.surrogateAt(member)) return;
    (this.placement ??= new Placement(graph)).arrange(member, link, surrogate, this.markReplaced);
    if (this.sharesNoPredicate(member, link, surrogate)) this.isPlain[member] = 1;
  }

  private readonly markReplaced = (triple: number): void => {
    this.fates[triple] = Fate.Replaced;
  };

  /** False also for a member with another link. */
  private sharesNoPredicate(member: NodeId, link: number, { node }: Surrogate): boolean {
    const { graph, lastUsers } = this;
    if (!lastUsers) return false;
    const { start, triples } = graph.molecules;
    const predicates = graph.triples.predicates.data;
    for (let at = start[member]; at < start[member + 1]; at++) {
      if (triples[at] !== link && graph.isLink(triples[at])) return false;
      lastUsers[predicates[triples[at]]] = member + 1;
    }
    for (let at = start[node]; at < start[node + 1]; at++)
      if (lastUsers[predicates[triples[at]]] === member + 1) return false;
    return true;
  }

  private replacementOf(triple: number): NewPair[] {
    const node = this.graph.molecules.subjectNode(triple);
    if (!this.isPlain[node]) return this.replacementsOf(node).get(triple) ?? [];
    if (this.fates[triple] !== Fate.Replaced) return [];
    const { predicates, objects } = this.graph.triples;
    return this.sourcesOf(node, triple).map((model) => ({
      predicate: predicates.data[model],
      object: objects.data[model],
      model,
    }));
  }

  private vanishes(surrogate: Surrogate): boolean {
    return this.leaving.get(surrogate)?.length === surrogate.links.length;
  }

  /** What stands for a triple's object afterwards: a surrogate gives way to the members that leave it. */
  private pairsFor(triple: number): NewPair[] {
    const { subjects, predicates, objects } = this.graph.triples;
    const predicate = predicates.data[triple];
    const same = { predicate, object: objects.data[triple], model: triple };
    const target = this.graph.targetOf(triple);
    const links = target && !this.graph.isLink(triple) && this.leaving.get(target);
    if (!links) return [same];
    const members = links.map((link) => ({ predicate, object: subjects.data[link] }));
    return this.vanishes(target) ? members : [same, ...members];
  }

  /** By replaced triple. A subject's triples are mostly asked for in a row. */
  private replacementsOf(node: NodeId): Map<number, NewPair[]> {
    if (this.latest?.node === node) return this.latest.replacements;
    const replacements = this.replacements.get(node) ?? this.workOut(node);
    const { start } = this.graph.molecules;
    if (start[node + 1] - start[node] > SMALL_MOLECULE) this.replacements.set(node, replacements);
    this.latest = { node, replacements };
    return replacements;
  }

  private workOut(node: NodeId): Map<number, NewPair[]> {
    const { graph, fates, said } = this;
    const { predicates, objects } = graph.triples;
    const { start, triples } = graph.molecules;
    said.clear();
    const replaced: number[] = [];
    for (let at = start[node]; at < start[node + 1]; at++) {
      const triple = triples[at];
      const target = fates[triple] === Fate.Replaced ? graph.targetOf(triple) : undefined;
      if (!target || !this.leaving.has(target)) said.intern(predicates.data[triple], objects.data[triple]);
      if (fates[triple] === Fate.Replaced) replaced.push(triple);
    }
    const replacements = new Map<number, NewPair[]>();
    for (const triple of replaced) {
      const pairs: NewPair[] = [];
      for (const source of this.sourcesOf(node, triple)) {
        for (const pair of this.pairsFor(source)) {
          const { size } = said;
          if (said.intern(pair.predicate, pair.object) === size || pair.model === triple) pairs.push(pair);
        }
      }
      replacements.set(triple, pairs);
    }
    return replacements;
  }

  /** The triples whose pairs come to stand in the place of a replaced one. */
  private sourcesOf(node: NodeId, triple: number): number[] {
    const { molecules } = this.graph;
    const arranged = this.placement?.sourcesOf(node, triple);
    if (arranged || !this.graph.isLink(triple)) return arranged ?? [triple];
    const surrogate = molecules.objectNode(triple);
    const shared: number[] = [];
    for (let at = molecules.start[surrogate]; at < molecules.start[surrogate + 1]; at++)
      shared.push(molecules.triples[at]);
    return shared;
  }

  /**
   * Hand edits and other tools can put `[ ]` or a list where expansion has to mention it again.
   * All anonymous nodes of such a statement get labels.
   */
  private labelShared(): Map<TermId, string> {
    const { document, terms, molecules, triples } = this.graph;
    if (document.tables.anonymous.length === 0) return new Map();
    const statements = new Set<number>();
    const noteIfUnnamed = (triple: number, term: TermId): unknown =>
      terms.isUnnamed(term) && statements.add(document.statementOf(triple));
    for (const [surrogate, links] of this.leaving) {
      noteIfUnnamed(links[0], surrogate.term);
      for (const triple of molecules.of(surrogate.node)) noteIfUnnamed(triple, triples.objects.data[triple]);
      if (surrogate.incoming.length > 0) for (const link of links) noteIfUnnamed(link, triples.subjects.data[link]);
    }
    const labels = new Map<TermId, string>();
    const { anonymous, anonymousEnds } = document.tables;
    let counter = 0;
    for (const statement of statements) {
      for (const term of anonymous.data.subarray(anonymousEnds.before(statement), anonymousEnds.data[statement])) {
        do counter++;
        while (this.isMentioned(terms.find(`_:b${counter}`)) || document.namesInInvalid.hasLabel(`b${counter}`));
        labels.set(term, `b${counter}`);
      }
    }
    return labels;
  }

  private mentioned: Set<TermId> | undefined;

  /** The terms of an edited document include some that its text no longer has. */
  private isMentioned(label: TermId): boolean {
    if (label < 0) return false;
    const { terms, triples } = this.graph;
    if (!this.mentioned) {
      const mentioned = (this.mentioned = new Set());
      const note = (term: TermId): void => {
        if (terms.kind(term) === TermKind.Blank) mentioned.add(term);
        else if (terms.kind(term) === TermKind.Triple) terms.partsOf(term).forEach(note);
      };
      for (const column of triples.columns) column.view().forEach(note);
    }
    return this.mentioned.has(label);
  }

  private requireNoAnnotations(): void {
    if (!this.graph.terms.hasTripleTerms) return;
    const isAnnotated = annotationTest(this.graph);
    const triple = this.fates.findIndex((fate, index) => fate !== Fate.Kept && isAnnotated(index));
    if (triple >= 0)
      refuseAt(
        this.graph,
        triple,
        'This triple is annotated, and expanding would leave the annotation without it. Move or remove the annotation first.',
      );
  }

  /** An edge between two surrogates stands for the product of their members. */
  private requireBearableSize(): void {
    const { graph } = this;
    let count = 0;
    for (const [{ node }, links] of this.leaving) {
      for (const triple of graph.molecules.of(node))
        count += links.length * (graph.targetOf(triple)?.links.length ?? 1);
    }
    if (count > MAX_TRIPLES)
      throw new Refusal(
        `Expanding would give ${formatCount(count)} triples; the limit is ${formatCount(MAX_TRIPLES)}.`,
      );
  }
}
