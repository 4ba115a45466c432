import { IntList } from '../../base/int-list';
import type { Meter } from './meter';
import type { Problem } from './problem';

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
    this.seen.reserve(problem.itemCount + 1);
  }

  countIn(rows: Int32Array, from: number, to: number): void {
    const { count, seen, meter } = this;
    const { items, rowStart } = this.problem;
    const seenItems = seen.data;
    for (let at = 0; at < seen.length; at++) count[seenItems[at]] = 0;
    let length = 0;
    let steps = 0;
    for (let at = from; at < to; at++) {
      const first = rowStart[rows[at]];
      const end = rowStart[rows[at] + 1];
      steps += end - first;
      // Without a branch, which the processor could not foresee: an item is kept only if its count was zero.
      for (let k = first; k < end; k++) {
        const item = items[k];
        seenItems[length] = item;
        length += (count[item]++ - 1) >>> 31;
      }
    }
    seen.length = length;
    meter.steps += steps;
  }
}
