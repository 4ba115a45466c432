import { IntList } from '../../base/int-list';
import { StringBatch } from '../../base/string-batch';
import type { Triples } from '../tables';
import { DEFAULT_GRAPH, type TermId, type Terms } from '../terms';
import { NONE } from './characters';
import { KEY_OVERHEAD } from './key-writer';

/** A term that is not interned yet: the index of its key in the run or, below -1, of an anonymous node in its statement. */
export type Reference = number;

export const enum Braces {
  Unchanged = -1,
  Closed = -2,
  OpenedWithoutLabel = -3,
}

/** Enough lookups for their waits to overlap, and few enough to stay in the caches. */
const BATCH_KEYS = 512;
const FIRST_ANONYMOUS = -2;

/** Statements that have been scanned, and wait for their terms to be interned together. */
export class Run {
  readonly batch = new StringBatch(BATCH_KEYS);
  /** After the statement that was delivered last. */
  openGraph = 0;
  private readonly batchIds = new Int32Array(BATCH_KEYS);
  /** The terms of the keys that have left the batch. */
  private readonly ids = new IntList();
  /** Four references a triple; the graph may be -1. */
  private readonly references = new IntList();
  // Per statement.
  private readonly ends = new IntList();
  private readonly referenceEnds = new IntList();
  private readonly anonymousCounts = new IntList();
  private readonly graphsAfter = new IntList();

  private anonymousCount = 0;
  private keysOfWholeStatements = 0;
  private delivered = 0;
  private readonly anonymous: TermId[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly triples: Triples,
    private readonly newAnonymous: () => TermId,
  ) {}

  get isDelivered(): boolean {
    return this.delivered === this.ends.length;
  }

  /** Starts over, with room for any keys from a text of so many bytes. */
  reset(byteCount: number): void {
    this.batch.reserve(2 * byteCount + BATCH_KEYS * KEY_OVERHEAD);
    this.ids.length = this.references.length = 0;
    this.ends.length = this.referenceEnds.length = this.anonymousCounts.length = this.graphsAfter.length = 0;
    this.anonymousCount = this.keysOfWholeStatements = this.delivered = 0;
  }

  /** Ends the key that has been written to the batch. */
  endKey(): Reference {
    const { batch } = this;
    const reference = this.ids.length + batch.count;
    batch.endString();
    if (batch.count === BATCH_KEYS) this.intern();
    return reference;
  }

  addAnonymous(): Reference {
    return FIRST_ANONYMOUS - this.anonymousCount++;
  }

  addTriple(subject: Reference, predicate: Reference, object: Reference, graph: Reference): void {
    const { references } = this;
    references.push(subject);
    references.push(predicate);
    references.push(object);
    references.push(graph);
  }

  /** @param graphAfter The label of a graph that the statement opens, or a `Braces`. */
  endStatement(end: number, graphAfter: Reference): void {
    this.graphsAfter.push(graphAfter);
    this.ends.push(end);
    this.referenceEnds.push(this.references.length);
    this.anonymousCounts.push(this.anonymousCount);
    this.anonymousCount = 0;
    this.keysOfWholeStatements = this.ids.length + this.batch.count;
  }

  /** Drops a statement that has not ended, and gets the others ready for delivery. */
  close(): void {
    this.batch.truncate(Math.max(0, this.keysOfWholeStatements - this.ids.length));
    this.intern();
  }

  /**
   * Adds the triples of the next statement to the document's, and returns where it ends.
   * @param openGraph As in `Tables.openGraphs`.
   */
  deliver(openGraph: number): number {
    const statement = this.delivered++;
    const after = this.graphsAfter.data[statement];
    if (after === Braces.Unchanged) this.openGraph = openGraph;
    else this.openGraph = after === Braces.Closed ? 0 : 1 + (after >= 0 ? this.ids.data[after] : DEFAULT_GRAPH);
    const { data } = this.references;
    for (let index = 0; index < this.anonymousCounts.data[statement]; index++)
      this.anonymous[index] = this.newAnonymous();
    for (let at = this.referenceEnds.before(statement); at < this.referenceEnds.data[statement]; at += 4) {
      const graph = data[at + 3] === NONE ? Math.max(DEFAULT_GRAPH, openGraph - 1) : this.termOf(data[at + 3]);
      this.triples.push(this.termOf(data[at]), this.termOf(data[at + 1]), this.termOf(data[at + 2]), graph);
    }
    return this.ends.data[statement];
  }

  private termOf(reference: Reference): TermId {
    return reference >= 0 ? this.ids.data[reference] : this.anonymous[FIRST_ANONYMOUS - reference];
  }

  private intern(): void {
    const { batch, batchIds, ids } = this;
    this.terms.internAll(batch, batchIds);
    ids.reserve(BATCH_KEYS);
    ids.data.set(batchIds, ids.length);
    ids.length += batch.count;
    batch.truncate(0);
  }
}
