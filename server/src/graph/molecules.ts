import { Buckets } from '../base/buckets';
import { intColumn } from '../base/column';
import { PairTable } from '../base/pair-table';
import type { Triples } from '../syntax/tables';
import { DEFAULT_GRAPH, type TermId } from '../syntax/terms';

/** A subject within one graph. Nodes are numbered in order of first appearance. */
export type NodeId = number;

const SMALL_MOLECULE = 12;

/** The distinct triples, grouped by subject. A repeated triple is known by its first occurrence. */
export class Molecules {
  /** Where each node's triples start in `triples`, and one final entry for the end. */
  readonly start: Int32Array;
  readonly triples: Int32Array;
  /** The later occurrences of repeated triples, and beside each the first. */
  readonly repeats = intColumn();
  readonly repeated = intColumn();

  // Both hold a node plus one.
  private readonly inDefaultGraph: Int32Array;
  private readonly inNamedGraph = intColumn();
  private readonly namedSubjects = new PairTable();

  constructor(
    private readonly source: Triples,
    termCount: number,
  ) {
    this.inDefaultGraph = new Int32Array(termCount);
    const subjects = source.subjects.data;
    const graphs = source.graphs.data;
    let count = 0;
    for (let triple = 0; triple < source.count; triple++) {
      if (graphs[triple] === DEFAULT_GRAPH) this.inDefaultGraph[subjects[triple]] ||= ++count;
      else if (this.namedSubjects.intern(graphs[triple], subjects[triple]) === this.inNamedGraph.length)
        this.inNamedGraph.push(++count);
    }
    const buckets = new Buckets(source.count, count, (triple) => this.nodeOf(graphs[triple], subjects[triple]));
    this.start = buckets.start;
    this.triples = buckets.members.subarray(0, this.dropRepeats(buckets));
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
    return this.nodeOf(this.source.graphs.data[triple], this.source.subjects.data[triple]);
  }

  /** -1 if nothing is said about the triple's object. */
  objectNode(triple: number): NodeId {
    return this.nodeOf(this.source.graphs.data[triple], this.source.objects.data[triple]);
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
    return this.source.graphs.data[this.firstTriple(node)];
  }

  /** Compacts the buckets in place, and returns how many triples are left. */
  private dropRepeats({ start, members, keyCount }: Buckets): number {
    const predicates = this.source.predicates.data;
    const objects = this.source.objects.data;
    let kept = 0;
    for (let node = 0; node < keyCount; node++) {
      const from = start[node];
      const to = start[node + 1];
      const first = (start[node] = kept);
      const seen = to - from > SMALL_MOLECULE ? new PairTable() : undefined;
      for (let at = from; at < to; at++) {
        const triple = members[at];
        let twin = first;
        if (seen) twin += seen.intern(predicates[triple], objects[triple]);
        else
          while (
            twin < kept &&
            (objects[members[twin]] !== objects[triple] || predicates[members[twin]] !== predicates[triple])
          )
            twin++;
        if (twin === kept) {
          members[kept++] = triple;
        } else {
          this.repeats.push(triple);
          this.repeated.push(members[twin]);
        }
      }
    }
    return (start[keyCount] = kept);
  }
}
