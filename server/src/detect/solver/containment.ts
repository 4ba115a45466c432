import type { Work } from '../../base/work';
import type { Meter } from './meter';
import { NONE, type Problem } from './problem';

/** Per row, the index of the largest of `sets` that it contains, or NONE. Sets under two items earn nothing. */
export function* assignToLargest(problem: Problem, sets: Int32Array[], meter: Meter): Work<Int32Array> {
  const assignment = new Int32Array(problem.weight.length).fill(NONE);
  if (sets.length === 0) return assignment;
  const trie = new SetTrie(sets, meter);
  for (let row = 0; row < assignment.length; row++) {
    assignment[row] = trie.largestWithin(problem.items, problem.rowStart[row], problem.rowStart[row + 1]);
    if (meter.tick(1)) yield;
  }
  return assignment;
}

/** Sets in lexicographic order. A node of the trie is a range of them that agrees on the first `depth` items. */
class SetTrie {
  private readonly order: number[];
  private readonly pending: number[] = [];

  constructor(
    private readonly sets: Int32Array[],
    private readonly meter: Meter,
  ) {
    this.order = sets.map((_, index) => index).sort((a, b) => compare(sets[a], sets[b]));
  }

  largestWithin(items: Int32Array, from: number, to: number): number {
    const { sets, order, pending } = this;
    let largest = NONE;
    let largestSize = 1;
    pending.push(0, order.length, 0, from);
    for (let top = 4; top > 0; ) {
      let at = pending[--top];
      const depth = pending[--top];
      const high = pending[--top];
      let low = pending[--top];
      if (sets[order[low]].length === depth) {
        if (depth > largestSize) [largest, largestSize] = [order[low], depth];
        low = this.firstFrom(low, high, depth, 0);
      }
      while (low < high && depth + to - at > largestSize && at < to) {
        const item = sets[order[low]][depth];
        if (item < items[at]) low = this.firstFrom(low, high, depth, items[at]);
        else if (item === items[at++]) {
          pending[top++] = low;
          pending[top++] = low = this.firstFrom(low, high, depth, item + 1);
          pending[top++] = depth + 1;
          pending[top++] = at;
        }
        this.meter.steps += 4;
      }
    }
    pending.length = 0;
    return largest;
  }

  /** The first set of the range that has `item` or a later one at `depth`. */
  private firstFrom(low: number, high: number, depth: number, item: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const set = this.sets[this.order[middle]];
      if (depth < set.length && set[depth] >= item) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function compare(a: Int32Array, b: Int32Array): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}
