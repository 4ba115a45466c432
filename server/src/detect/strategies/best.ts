import type { Work } from '../../base/work';
import { SlotState } from '../candidates';
import { type Draft, holds } from '../draft';
import { efsp } from './efsp';
import { solveParts } from '../part-solving';
import { type Part, Parts, setsWithin } from '../problems';
import type { Solution } from '../solver/problem';
import type { Solver, StrategyDefinition } from './strategy';

export const best: StrategyDefinition = {
  title: 'best',
  summary: 'Each group of instances gets the pairs that suit it',
  assign: assignBest,
};

function* assignBest(draft: Draft, solve: Solver): Work<void> {
  // What a bounded search or the division of edges passed over, a second run would find. So we look again now.
  for (let before = -Infinity; draft.saved > before;) {
    before = draft.saved;
    if (yield* assignOnce(draft, solve, draft.candidates.twins.length > 0)) return;
  }
}

/** Returns whether the result is proven to be the best. */
function* assignOnce(draft: Draft, solve: Solver, hasIncoming: boolean): Work<boolean> {
  // The solver falls back on the better of its rivals, so it cannot do worse than either.
  const start = draft.copy();
  let rival = hasIncoming ? yield* rivalFrom(start, solve, true) : undefined;
  const ownSets = draft.sets.length;
  const parts = new Parts(draft, rival ? divideEdges(draft, rival) : draft.states);
  const { graph, options } = draft.candidates;
  const { hireAssistant } = options;
  let areProven = !hasIncoming;
  yield* solveParts(parts, {
    solve: (part) =>
      solve(part.problem, function* () {
        return setsWithin(part, (rival ??= yield* rivalFrom(start, solve, false)), ownSets);
      }),
    // A rival is made only for a hard problem, and that seldom comes alone.
    hire:
      hireAssistant &&
      (() => {
        const known = rival;
        const assistant = known && hireAssistant(graph.tripleCount);
        return assistant && { assistant, seedOf: (part) => setsWithin(part, known, ownSets) };
      }),
    adopt(part, solution) {
      areProven &&= solution.isProven;
      assignPart(draft, part, solution);
    },
  });
  return areProven;
}

function assignPart(draft: Draft, { items, merged, rows }: Part, { sets, assignment, cutShort }: Solution): void {
  draft.cutShort ||= cutShort;
  const opened = sets.map((set) => draft.open({ items: set.map((item) => items[item]).sort() }));
  for (let at = 0; at < rows.length; at++)
    if (merged[at] >= 0 && assignment[merged[at]] >= 0) draft.assign(rows[at], opened[assignment[merged[at]]]);
}

/** What `efsp` makes of the draft or, if that is better, `best` without incoming edges. It uses the draft up. */
function* rivalFrom(draft: Draft, solve: Solver, hasIncoming: boolean): Work<Draft> {
  const outgoing = hasIncoming ? withoutIncoming(draft) : undefined;
  yield* efsp.assign(draft, solve);
  if (outgoing) yield* assignOnce(outgoing, solve, false);
  return outgoing && outgoing.saved > draft.saved ? outgoing : draft;
}

function withoutIncoming(draft: Draft): Draft {
  const copy = draft.copy();
  draft.candidates.items.view().forEach((item, slot) => {
    if (draft.candidates.isIncoming(item)) copy.states[slot] = SlotState.Gone;
  });
  return copy;
}

/**
 * An edge between two candidates can be moved from only one of its ends. It goes to the end that
 * the rival moves it from; else to the end where more subjects share it.
 */
function divideEdges(draft: Draft, rival: Draft): Uint8Array {
  const { candidates } = draft;
  const items = candidates.items.data;
  const states = draft.states.slice();
  const frequencies = new Int32Array(candidates.itemCount);
  const isOffered = new Uint8Array(states.length);
  const isMovedByRival = new Uint8Array(states.length);
  for (let row = 0; row < candidates.rowCount; row++) {
    if (draft.assigned[row] !== 0) continue;
    const moved = rival.assigned[row] === 0 ? undefined : rival.sets[rival.assigned[row] - 1].items;
    for (let slot = candidates.rowStart.data[row]; slot < candidates.rowStart.data[row + 1]; slot++) {
      if (states[slot] !== SlotState.Free) continue;
      isOffered[slot] = 1;
      frequencies[items[slot]]++;
      if (moved && holds(moved, items[slot])) isMovedByRival[slot] = 1;
    }
  }
  for (let slot = 0; slot < states.length; slot++) {
    const twin = candidates.twins[slot] - 1;
    if (twin < 0 || !isOffered[slot] || !isOffered[twin] || !candidates.isIncoming(items[slot])) continue;
    const lead = isMovedByRival[slot] - isMovedByRival[twin] || frequencies[items[slot]] - frequencies[items[twin]];
    states[lead > 0 ? twin : slot] = SlotState.Gone;
  }
  return states;
}
