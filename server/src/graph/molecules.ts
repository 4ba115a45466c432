import { allocateInts } from '../base/allocate';
import { intColumn } from '../base/column';
import { IntList } from '../base/int-list';
import { PairTable } from '../base/pair-table';
import { forEachRange, type Work } from '../base/work';
import type { Triples } from '../syntax/tables';
import { DEFAULT_GRAPH, type TermId } from '../syntax/terms/terms';

/** A subject within one graph. Nodes are numbered in order of first appearance. */
export type NodeId = number;

const NODES_AHEAD = 64;
const MOST_TRIPLES_AHEAD = 512;

/** The distinct triples, grouped by subject. A repeated triple is known by its first occurrence. */
export class Molecules {
  /** Where each node's triples start in `triples`, and one final entry for the end. */
  start: Int32Array;
  triples: Int32Array;
  /** The later occurrences of repeated triples, and beside each the first. */
  readonly repeats = intColumn();
  readonly repeated = intColumn();

  // Both hold a node plus one.
  private readonly inDefaultGraph: Int32Array;
  private readonly inNamedGraph = intColumn();
  private readonly namedSubjects: PairTable;
  /** Keeps the compiler from dropping the reads of `readAhead`. */
  private readBits = 0;

  private constructor(
    private readonly source: Triples,
    termCount: number,
  ) {
    this.inDefaultGraph = allocateInts(termCount);
    this.namedSubjects = new PairTable(source.graphs.isBlank ? 0 : termCount);
    this.start = allocateInts(source.count + 1);
    this.triples = allocateInts(source.count);
  }

  static *of(source: Triples, termCount: number): Work<Molecules> {
    const molecules = new Molecules(source, termCount);
    yield* molecules.sortByNode();
    yield* molecules.dropRepeats();
    return molecules;
  }

  get count(): number {
    return this.start.length - 1;
  }

  /** -1 if the term is no subject in that graph. */
  nodeOf(graph: TermId, term: TermId): NodeId {
    if (graph === DEFAULT_GRAPH)
      return term >= 0 && term < this.inDefaultGraph.length ? this.inDefaultGraph[term] - 1 : -1;
    const index = this.namedSubjects.find(graph, term);
    return index < 0 ? -1 : this.inNamedGraph.data[index] - 1;
  }

  subjectNode(triple: number): NodeId {
    return this.nodeOf(this.source.graphs.get(triple), this.source.subjects.data[triple]);
  }

  /** -1 if nothing is said about the triple's object. */
  objectNode(triple: number): NodeId {
    return this.nodeOf(this.source.graphs.get(triple), this.source.objects.data[triple]);
  }

  /** The node's triples, in the order of the text. Empty for -1. */
  of(node: NodeId): Int32Array {
    return node < 0 ? this.triples.subarray(0, 0) : this.triples.subarray(this.start[node], this.start[node + 1]);
  }

  firstTriple(node: NodeId): number {
    return this.triples[this.start[node]];
  }

  subjectOf(node: NodeId): TermId {
    return this.source.subjects.data[this.firstTriple(node)];
  }

  graphOf(node: NodeId): TermId {
    return this.inNamedGraph.length === 0 ? DEFAULT_GRAPH : this.source.graphs.data[this.firstTriple(node)];
  }

  /**
   * For loops through all nodes in order. Where the text scatters a subject's triples, each is a wait for
   * memory. Reading those of the next nodes in one go lets the waits overlap, and fills the caches.
   */
  readAhead(node: NodeId): void {
    if (node % NODES_AHEAD !== 0) return;
    const { start, triples } = this;
    const predicates = this.source.predicates.data;
    const objects = this.source.objects.data;
    const end = Math.min(start[Math.min(node + NODES_AHEAD, this.count)], start[node] + MOST_TRIPLES_AHEAD);
    for (let at = start[node]; at < end; at++) this.readBits |= predicates[triples[at]] | objects[triples[at]];
  }

  /** A counting sort. Each node's range is filled from its end, which leaves `start` at its start. */
  private *sortByNode(): Work<void> {
    const { count } = this.source;
    let nodes = 0;
    yield* forEachRange(count, (from, to) => (nodes = this.numberAndCount(from, to, nodes)));
    const start = (this.start = this.start.subarray(0, nodes + 1));
    yield* forEachRange(nodes, (from, to) => {
      for (let node = from; node < to; node++) start[node + 1] += start[node];
    });
    yield* forEachRange(count, (from, to) => this.distribute(count - to, count - from));
  }

  /** Counts these triples in `start`, and returns how many nodes there are with theirs. */
  private numberAndCount(from: number, to: number, nodes: number): number {
    const { source, inDefaultGraph, inNamedGraph, start } = this;
    const subjects = source.subjects.data;
    for (let triple = from; triple < to; triple++) {
      const graph = source.graphs.get(triple);
      if (graph === DEFAULT_GRAPH) {
        start[(inDefaultGraph[subjects[triple]] ||= ++nodes) - 1]++;
        continue;
      }
      const index = this.namedSubjects.intern(graph, subjects[triple]);
      if (index === inNamedGraph.length) inNamedGraph.push(++nodes);
      start[inNamedGraph.data[index] - 1]++;
    }
    return nodes;
  }

  private distribute(from: number, to: number): void {
    const { start, triples } = this;
    for (let triple = to - 1; triple >= from; triple--) triples[--start[this.subjectNode(triple)]] = triple;
  }

  /** Compacts the ranges in place. */
  private *dropRepeats(): Work<void> {
    const { start, count } = this;
    const seen = new IntList();
    let kept = 0;
    yield* forEachRange(count, (first, end) => {
      for (let node = first; node < end; node++) {
        const from = start[node];
        this.readAhead(node);
        start[node] = kept;
        kept = this.keepDistinct(from, start[node + 1], kept, seen);
      }
    });
    this.triples = this.triples.subarray(0, (start[count] = kept));
  }

  /**
   * Moves the first occurrences in a range of `triples` down to `first`, and returns where they end.
   * @param seen Scratch for a hash table of their places plus one.
   */
  private keepDistinct(from: number, to: number, first: number, seen: IntList): number {
    const { triples } = this;
    const predicates = this.source.predicates.data;
    const objects = this.source.objects.data;
    const bits = 33 - Math.clz32(to - from);
    seen.reserve(1 << bits);
    const slots = seen.data;
    for (let slot = 0; slot < 1 << bits; slot++) slots[slot] = 0;
    let kept = first;
    for (let at = from; at < to; at++) {
      const triple = triples[at];
      let slot = Math.imul(Math.imul(predicates[triple], 0x85ebca6b) + objects[triple], 0x9e3779b1) >>> (32 - bits);
      let twin = -1;
      for (; twin < 0 && slots[slot] !== 0; slot = (slot + 1) & ((1 << bits) - 1)) {
        const other = triples[slots[slot] - 1];
        if (objects[other] === objects[triple] && predicates[other] === predicates[triple]) twin = other;
      }
      if (twin < 0) {
        triples[kept] = triple;
        slots[slot] = ++kept;
      } else {
        this.repeats.push(triple);
        this.repeated.push(twin);
      }
    }
    return kept;
  }
}
