import type { Work } from '../../base/work';
import { assignToLargest } from './set-trie';
import type { Meter } from './meter';
import { holdsType, NONE, type Problem } from './problem';

/** Marks a row of several subjects that pays for a set of all its items by itself. */
export const OWN_SET = -2;

/** What each row does if it shares no new set with another row. */
export interface Fallback {
  /** An index into the existing sets, OWN_SET or NONE. */
  choice: Int32Array;
  /** What the row gains by it. */
  floor: Int32Array;
}

export function* fallbackOf(problem: Problem, meter: Meter): Work<Fallback> {
  const { existing, weight, items, rowStart } = problem;
  const choice = yield* assignToLargest(problem, existing, meter);
  const floor = new Int32Array(weight.length);
  for (let row = 0; row < weight.length; row++) {
    if (choice[row] !== NONE) floor[row] = weight[row] * (existing[choice[row]].length - 1);
    const size = rowStart[row + 1] - rowStart[row];
    const alone = weight[row] * (size - 1) - size;
    if (alone > floor[row] && holdsType(problem, items, rowStart[row], rowStart[row + 1])) {
      choice[row] = OWN_SET;
      floor[row] = alone;
    }
    if (meter.tick(2)) yield;
  }
  return { choice, floor };
}
