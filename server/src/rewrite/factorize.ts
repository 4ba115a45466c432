import { allocateBytes, allocateInts } from '../base/allocate';
import { Column } from '../base/column';
import { sortRange } from '../base/sort';
import { forEachIndex, type Work } from '../base/work';
import type { Plan } from '../detect/plan';
import { pairCode } from '../graph/expansion';
import type { Graph } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { Namer } from '../graph/namer';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { Fate, type NewMolecule, type NewPair, type Patch, removeRepeats } from './patch';
import { requireSound } from './refusals';

const NAMES_PER_STEP = 128;

export interface Factorization extends Patch {
  /** The entity mapping: each member with its surrogate. */
  mapping(): Iterable<{ graph: TermId; member: TermId; surrogate: TermId }>;
}

/**
 * The second half of Algorithm 3.
 *
 *     :c1 a :C ; :p :x ; :q 1 .      :c1 fsp:instanceOf fsp:C-… ; :q 1 .
 *     :c2 a :C ; :p :x ; :q 2 .  →   fsp:C-… a :C ; :p :x .
 *                                    :c2 fsp:instanceOf fsp:C-… ; :q 2 .
 */
export function* factorize(graph: Graph, plan: Plan): Work<Factorization> {
  requireSound(graph, ['chained-surrogate']);
  const { molecules, triples } = graph;
  const fates = allocateBytes(triples.count);
  const groupOf = allocateInts(molecules.count);
  const namer = new Namer(graph);
  const surrogates: TermId[] = [];
  const name = (index: number): void => {
    const { existing, graph: inGraph, pairs, members } = plan.groups[index];
    surrogates.push(existing?.term ?? namer.termFor(inGraph, pairs));
    for (let at = 0; at < members.length; at++) groupOf[members[at]] = index + 1;
  };
  yield* forEachIndex(plan.groups.length, name, undefined, NAMES_PER_STEP);
  const outgoing = new GroupPairs(plan, false);
  const isUntyped = plan.groups.map(
    ({ pairs }) =>
      !pairs.some((pair) => pair.predicate === graph.type && graph.terms.kind(pair.object) === TermKind.Iri),
  );
  yield* forEachIndex(molecules.count, (node) => {
    molecules.readAhead(node);
    const group = groupOf[node] - 1;
    if (group >= 0) moveOutgoing(graph, node, group, outgoing, fates, isUntyped[group]);
  });
  const added: NewMolecule[] = [];
  yield* forEachIndex(plan.groups.length, (index) => {
    const { existing, members } = plan.groups[index];
    if (!existing) added.push(moleculeFrom(graph, members[0], surrogates[index], fates));
  });
  const folded = foldIncoming(graph, plan, groupOf, fates);
  removeRepeats(graph, fates);

  return {
    fates,
    molecules: added,
    labels: new Map(),
    prefix: plan.groups.length > 0 ? 'declare' : 'keep',
    promisedTriples: graph.tripleCount - plan.saved,
    replacementOf: (triple) => [
      folded.has(triple)
        ? { predicate: triples.predicates.data[triple], object: surrogates[groupOf[molecules.objectNode(triple)] - 1] }
        : { predicate: graph.link, object: surrogates[groupOf[molecules.subjectNode(triple)] - 1] },
    ],
    *mapping() {
      for (let node = 0; node < molecules.count; node++) {
        if (groupOf[node] !== 0)
          yield {
            graph: molecules.graphOf(node),
            member: molecules.subjectOf(node),
            surrogate: surrogates[groupOf[node] - 1],
          };
      }
    },
  };
}

/** The pairs of all groups in one direction, each with a number. Those of a group lie together, sorted. */
class GroupPairs {
  private readonly starts: Int32Array;
  private readonly codes: Float64Array;

  constructor({ groups }: Plan, incoming: boolean) {
    const starts = (this.starts = allocateInts(groups.length + 1));
    const codes = new Column<Float64Array>(Float64Array);
    groups.forEach(({ pairs }, group) => {
      for (const pair of pairs) if (pair.incoming === incoming) codes.push(pairCode(pair.predicate, pair.object));
      sortRange(codes.data, starts[group], (starts[group + 1] = codes.length));
    });
    this.codes = codes.view();
  }

  get size(): number {
    return this.codes.length;
  }

  /** -1 if the group lacks the pair. */
  find(group: number, predicate: TermId, object: TermId): number {
    const { starts, codes } = this;
    const code = pairCode(predicate, object);
    for (let low = starts[group], high = starts[group + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (codes[middle] === code) return middle;
      if (codes[middle] < code) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}

/** The link takes the place of the type, which is where readers look for what a thing is; else of the first pair. */
function moveOutgoing(
  graph: Graph,
  member: NodeId,
  group: number,
  pairs: GroupPairs,
  fates: Uint8Array,
  isUntyped: boolean,
): void {
  const { start, triples } = graph.molecules;
  const { predicates, objects } = graph.triples;
  let hasLink = false;
  for (let at = start[member]; at < start[member + 1]; at++) {
    const triple = triples[at];
    if (pairs.find(group, predicates.data[triple], objects.data[triple]) < 0) continue;
    const becomesLink: boolean = !hasLink && (isUntyped || graph.isTyping(triple));
    fates[triple] = becomesLink ? Fate.Replaced : Fate.Removed;
    hasLink ||= becomesLink;
  }
}

/** The surrogate repeats what its first member gives up, in that member's order and spelling. */
function moleculeFrom(graph: Graph, member: NodeId, subject: TermId, fates: Uint8Array): NewMolecule {
  const { predicates, objects } = graph.triples;
  const { start, triples } = graph.molecules;
  const moved: number[] = [];
  for (let at = start[member]; at < start[member + 1]; at++)
    if (fates[triples[at]] !== Fate.Kept) moved.push(triples[at]);
  const pairs = moved.map((model): NewPair => ({
    predicate: predicates.data[model],
    object: objects.data[model],
    model,
  }));
  return { subject, pairs, beside: moved.find((triple) => fates[triple] === Fate.Replaced) ?? moved[0] };
}

/** Of the edges `x p member`, the first becomes `x p surrogate` and the others go. Returns the first ones. */
function foldIncoming(graph: Graph, plan: Plan, groupOf: Int32Array, fates: Uint8Array): Set<number> {
  const folded = new Set<number>();
  const incoming = new GroupPairs(plan, true);
  if (incoming.size === 0) return folded;
  const isWritten = new Uint8Array(incoming.size);
  const { subjects, predicates } = graph.triples;
  for (const triple of graph.molecules.triples) {
    const member = graph.molecules.objectNode(triple);
    const group = member < 0 ? -1 : groupOf[member] - 1;
    const pair = group < 0 ? -1 : incoming.find(group, predicates.data[triple], subjects.data[triple]);
    if (pair < 0) continue;
    // An existing surrogate has its edges already.
    fates[triple] = isWritten[pair] || plan.groups[group].existing ? Fate.Removed : Fate.Replaced;
    isWritten[pair] = 1;
    if (fates[triple] === Fate.Replaced) folded.add(triple);
  }
  return folded;
}
