import { IntList } from './int-list';

/**
 * The problem as facility location. A candidate is a set that might be opened, known only by its size and by the
 * rows that can join it. A row that joins none keeps its floor.
 */
export interface Candidates {
  /** Per row. */
  weight: Int32Array;
  /** Per row: what it earns without any of these candidates. */
  floor: Int32Array;
  /** Per candidate: its number of items, which is also its cost. */
  size: Int32Array;
  /** Offsets into `rows`, one more than there are candidates. */
  start: Int32Array;
  /** Only rows that would earn more than their floor. */
  rows: Int32Array;
}

export class CandidateList {
  private readonly size = new IntList();
  private readonly start = new IntList();
  private readonly rows = new IntList();

  constructor(
    private readonly weight: Int32Array,
    private readonly floor: Int32Array,
  ) {
    this.start.push(0);
  }

  get count(): number {
    return this.size.length;
  }

  get memberships(): number {
    return this.rows.length;
  }

  /** Adds a set that `rows[from..to)` contain, unless it could never pay. Tells whether it was added. */
  offer(size: number, rows: Int32Array, from: number, to: number): boolean {
    const { weight, floor } = this;
    this.rows.reserve(to - from);
    const kept = this.rows.data;
    let end = this.rows.length;
    let gain = -size;
    for (let at = from; at < to; at++) {
      const row = rows[at];
      const extra = weight[row] * (size - 1) - floor[row];
      if (extra <= 0) continue;
      gain += extra;
      kept[end++] = row;
    }
    if (gain <= 0) return false;
    this.rows.length = end;
    this.start.push(end);
    this.size.push(size);
    return true;
  }

  build(): Candidates {
    const { weight, floor } = this;
    return { weight, floor, size: this.size.view(), start: this.start.view(), rows: this.rows.view() };
  }
}
