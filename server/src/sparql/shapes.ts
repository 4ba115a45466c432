import { PairTable } from '../base/pair-table';
import type { Work } from '../base/work';
import type { Graph, Surrogate } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import type { TermId } from '../syntax/terms/terms';

/** Subjects that have the same predicates and classes in the same places. A class is written as `classKey` does. */
export interface Shape {
  /** What they have themselves, without the link. */
  own: string[];
  /** What their surrogates hold; empty if they have no link. */
  held: string[];
  subjects: number;
  /** How many surrogates they link to. */
  surrogates: number;
  /** It stands for subjects that have any of `own`, rather than all. */
  isScattered?: boolean;
}

export function classKey(iri: string): string {
  return `a ${iri}`;
}

/** Beyond this, going through the shapes would slow rewriting more than they speed the query. */
const MOST_SHAPES = 20_000;
const NODES_PER_SLICE = 1 << 12;

/** Nothing if there are too many. It takes each subject to have one link at most. */
export function* shapesOf(graph: Graph): Work<Shape[] | undefined> {
  const { molecules } = graph;
  const keySets = new KeySets(graph);
  const ids = new PairTable();
  const shapes: Shape[] = [];
  const linked = new PairTable();
  const heldBy = new Map<Surrogate, number>();
  for (let node = 0; node < molecules.count; node++) {
    if (node % NODES_PER_SLICE === 0) yield;
    if (graph.surrogateAt(node)) continue;
    const link = molecules.of(node).find((triple) => graph.isLink(triple));
    const surrogate = link === undefined ? undefined : graph.targetOf(link);
    if (surrogate && !heldBy.has(surrogate)) heldBy.set(surrogate, keySets.idOf(surrogate.node));
    const id = ids.intern(keySets.idOf(node), (surrogate && heldBy.get(surrogate)) ?? -1);
    if (id >= MOST_SHAPES) return undefined;
    shapes[id] ??= {
      own: keySets.keysOf(node),
      held: keySets.keysOf(surrogate?.node ?? -1),
      subjects: 0,
      surrogates: 0,
    };
    shapes[id].subjects++;
    if (surrogate && linked.size === linked.intern(id, surrogate.term)) shapes[id].surrogates++;
  }
  return shapes;
}

/** Where several graphs or files describe one plain subject, it may have any of their predicates together. */
export function withScatteredSubjects(shapes: Shape[]): Shape[] {
  const own = new Set(shapes.flatMap((shape) => (shape.surrogates === 0 ? shape.own : [])));
  return [...shapes, { own: [...own], held: [], subjects: 1, surrogates: 0, isScattered: true }];
}

/** Numbers the sets of predicates and classes that nodes have. */
class KeySets {
  private readonly prefixes = new PairTable();

  constructor(private readonly graph: Graph) {}

  idOf(node: NodeId): number {
    return this.termsOf(node).reduce((prefix, term) => this.prefixes.intern(prefix, term), -1);
  }

  keysOf(node: NodeId): string[] {
    const { terms } = this.graph;
    return this.termsOf(node).map((term) => (term < 0 ? classKey(terms.iriOf(~term)) : terms.iriOf(term)));
  }

  /** Predicates, and classes as their complement. */
  private termsOf(node: NodeId): TermId[] {
    const { graph } = this;
    const { predicates, objects } = graph.triples;
    const found = new Set<TermId>();
    for (const triple of graph.molecules.of(node)) {
      if (!graph.isLink(triple)) found.add(predicates.data[triple]);
      if (graph.isTyping(triple)) found.add(~objects.data[triple]);
    }
    return [...found].sort((a, b) => a - b);
  }
}
