import { Buckets } from '../base/buckets';
import type { Work } from '../base/work';
import { SlotState } from './candidates';
import type { Draft } from './draft';

const ROWS_PER_STEP = 1024;

/** Gives each free row the largest of the open sets that it has all of. */
export function* joinExisting(draft: Draft): Work<void> {
  const { candidates, sets, states } = draft;
  if (sets.length === 0 || !draft.assigned.includes(0)) return;
  const starts = candidates.rowStart.data;
  const items = candidates.items.data;

  // Each set is filed under its rarest item, so that a row meets few sets that it does not fit.
  const marks = new Int32Array(candidates.itemCount);
  for (const set of sets) for (const item of set.items) marks[item]++;
  const filed = new Buckets(sets.length, candidates.itemCount, (set) =>
    sets[set].items.reduce((rarest, item) => (marks[item] < marks[rarest] ? item : rarest)),
  );

  for (let row = 0; row < candidates.rowCount; row++) {
    if (row % ROWS_PER_STEP === 0) yield;
    if (draft.assigned[row] !== 0) continue;
    const mark = -1 - row;
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      // A loop is both an outgoing and an incoming edge of its row, and can be given up only once.
      const isLoopEnd = candidates.twins[slot] > starts[row] && candidates.twins[slot] <= slot;
      if (states[slot] === SlotState.Free && !isLoopEnd) marks[items[slot]] = mark;
    }
    let best = -1;
    let bestSize = 1;
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      for (let at = filed.start[items[slot]]; at < filed.start[items[slot] + 1]; at++) {
        const held = sets[filed.members[at]].items;
        if (held.length <= bestSize || !held.every((item) => marks[item] === mark)) continue;
        best = filed.members[at];
        bestSize = held.length;
      }
    }
    if (best >= 0) draft.assign(row, best);
  }
}
