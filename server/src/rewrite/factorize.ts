import type { Work } from '../base/work';
import type { Group, Plan } from '../detect/plan';
import { pairCode } from '../graph/expansion';
import type { Graph } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { Namer } from '../graph/namer';
import type { TermId } from '../syntax/terms';
import { Fate, type NewMolecule, type NewPair, type Patch, removeRepeats } from './patch';
import { requireSound } from './refusals';

export interface Factorization extends Patch {
  /** The entity mapping: each member with its surrogate. */
  mapping(): Iterable<{ graph: TermId; member: TermId; surrogate: TermId }>;
}

const MEMBERS_PER_STEP = 4096;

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
  const fates = new Uint8Array(triples.count);
  const groupOf = new Int32Array(molecules.count);
  const namer = new Namer(graph);
  const surrogates: TermId[] = [];
  const added: NewMolecule[] = [];

  let visited = 0;
  for (const group of plan.groups) {
    const surrogate = group.existing?.term ?? namer.termFor(group.graph, group.pairs);
    const number = surrogates.push(surrogate);
    const outgoing = codesOf(group, false);
    for (const member of group.members) {
      groupOf[member] = number;
      moveOutgoing(graph, member, outgoing, fates);
      if (++visited % MEMBERS_PER_STEP === 0) yield;
    }
    if (!group.existing) added.push(moleculeFrom(graph, group.members[0], surrogate, fates));
  }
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

function codesOf(group: Group, incoming: boolean): Set<number> {
  return new Set(
    group.pairs.filter((pair) => pair.incoming === incoming).map((pair) => pairCode(pair.predicate, pair.object)),
  );
}

/** The link takes the place of the type, which is where readers look for what a thing is. */
function moveOutgoing(graph: Graph, member: NodeId, codes: Set<number>, fates: Uint8Array): void {
  const { start, triples } = graph.molecules;
  const { predicates, objects } = graph.triples;
  let hasLink = false;
  for (let at = start[member]; at < start[member + 1]; at++) {
    const triple = triples[at];
    if (!codes.has(pairCode(predicates.data[triple], objects.data[triple]))) continue;
    const becomesLink: boolean = !hasLink && graph.isTyping(triple);
    fates[triple] = becomesLink ? Fate.Replaced : Fate.Removed;
    hasLink ||= becomesLink;
  }
}

/** The surrogate repeats what its first member gives up, in that member's order and spelling. */
function moleculeFrom(graph: Graph, member: NodeId, subject: TermId, fates: Uint8Array): NewMolecule {
  const { predicates, objects } = graph.triples;
  const moved = [...graph.molecules.of(member)].filter((triple) => fates[triple] !== Fate.Kept);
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
  if (!plan.groups.some((group) => group.pairs.some((pair) => pair.incoming))) return folded;
  const incoming = plan.groups.map((group) => codesOf(group, true));
  // An existing surrogate has its edges already.
  const unwritten = plan.groups.map((group, index) => new Set(group.existing ? [] : incoming[index]));
  const { subjects, predicates } = graph.triples;
  for (const triple of graph.molecules.triples) {
    const member = graph.molecules.objectNode(triple);
    const group = member < 0 ? -1 : groupOf[member] - 1;
    const code = pairCode(predicates.data[triple], subjects.data[triple]);
    if (group < 0 || !incoming[group].has(code)) continue;
    fates[triple] = unwritten[group].delete(code) ? Fate.Replaced : Fate.Removed;
    if (fates[triple] === Fate.Replaced) folded.add(triple);
  }
  return folded;
}
