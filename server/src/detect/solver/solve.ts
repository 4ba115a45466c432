import type { Work } from '../../base/work';
import { CandidateList } from './candidates';
import { listClosedSets } from './closed-sets';
import { assignToLargest } from './containment';
import { Meter } from './meter';
import { holdsType, NONE, type Problem, type Solution } from './problem';

export type { Problem, Solution } from './problem';

export function* solve(problem: Problem): Work<Solution> {
  const { weight, items, rowStart, existing } = problem;
  const meter = new Meter();
  const assignment = yield* assignToLargest(problem, existing, meter);
  const earned = assignment.map((set, row) => (set === NONE ? 0 : weight[row] * (existing[set].length - 1)));
  const list = new CandidateList(weight, earned);
  const cutShort = !(yield* listClosedSets(problem, list, meter, 1e8 + 60 * items.length));
  const rowItems = (row: number): Int32Array => items.subarray(rowStart[row], rowStart[row + 1]);
  weight.forEach((_, row) => {
    if (holdsType(problem, rowItems(row))) list.offer(rowItems(row).length, Int32Array.of(row), 0, 1);
  });
  const { size, start, rows } = list.build();
  const sets = [...existing];
  const rowsOf = (set: number): Int32Array => rows.subarray(start[set], start[set + 1]);
  for (const set of Array.from(size.keys()).sort((a, b) => size[b] - size[a])) {
    const members = rowsOf(set).filter((row) => assignment[row] < existing.length);
    const gain = members.reduce((sum, row) => sum + weight[row] * (size[set] - 1) - earned[row], -size[set]);
    if (gain <= 0) continue;
    for (const row of members) assignment[row] = sets.length;
    sets.push(rowItems(members[0]).filter((item) => members.every((row) => rowItems(row).includes(item))));
  }
  let best = { sets, assignment, cutShort };
  for (const seed of problem.seeds) {
    const seeded = [...existing, ...seed];
    const other = { sets: seeded, assignment: yield* assignToLargest(problem, seeded, meter), cutShort };
    if (saving(problem, other) > saving(problem, best)) best = other;
  }
  return best;
}

function saving({ weight, existing }: Problem, { sets, assignment }: Solution): number {
  const cost = sets.slice(existing.length).reduce((sum, set) => sum + set.length, 0);
  return assignment.reduce((sum, set, row) => (set === NONE ? sum : sum + weight[row] * (sets[set].length - 1)), -cost);
}
