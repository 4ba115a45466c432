import type { Work } from '../../base/work';
import { IntList } from './integers';
import type { Meter } from './meter';
import type { Problem } from './problem';

const ROWS_PER_CHUNK = 4096;

/** Counts the items in a group of rows. One instance serves group after group. */
export class ItemTally {
  /** Per item: how many rows of the group hold it. */
  readonly count: Int32Array;
  /** The items with a count. */
  readonly seen = new IntList();

  constructor(
    private readonly problem: Problem,
    private readonly meter: Meter,
  ) {
    this.count = new Int32Array(problem.itemCount);
  }

  *countIn(rows: Int32Array, from: number, to: number): Work<void> {
    const { count, seen } = this;
    while (seen.length > 0) count[seen.pop()] = 0;
    for (let at = from; at < to; at += ROWS_PER_CHUNK) {
      if (this.meter.tick(this.add(rows, at, Math.min(to, at + ROWS_PER_CHUNK)))) yield;
    }
  }

  private add(rows: Int32Array, from: number, to: number): number {
    const { count, seen } = this;
    const { items, rowStart } = this.problem;
    let steps = 0;
    for (let at = from; at < to; at++) {
      const first = rowStart[rows[at]];
      const end = rowStart[rows[at] + 1];
      for (let k = first; k < end; k++) if (count[items[k]]++ === 0) seen.push(items[k]);
      steps += end - first;
    }
    return steps;
  }
}
