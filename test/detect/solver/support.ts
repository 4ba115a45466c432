import type { Problem, Seeder, Solution } from '../../../server/src/detect/solver/solve';

export interface Sketch {
  rows: number[][];
  isType: number[];
  weight?: number[];
  existing?: number[][];
  seed?: number[][];
}

export function problemOf({ rows, isType, weight, existing = [] }: Sketch): Problem {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, at) => (rowStart[at + 1] = rowStart[at] + row.length));
  return {
    itemCount: isType.length,
    isType: Uint8Array.from(isType),
    rowStart,
    items: Int32Array.from(rows.flat()),
    weight: Int32Array.from(weight ?? rows.map(() => 1)),
    existing: existing.map((set) => Int32Array.from(set)),
  };
}

export function seederOf({ seed = [] }: Sketch): Seeder {
  return function* () {
    yield;
    return seed.map((set) => Int32Array.from(set));
  };
}

/** The saving of a solution. Throws if it breaks a rule. */
export function checkedSaving(problem: Problem, { sets, assignment }: Solution): number {
  const { existing, items, rowStart, weight, isType } = problem;
  const gains = sets.map((set, at) => (at < existing.length ? 0 : -set.length));
  if (assignment.length !== weight.length) throw new Error('Not one assignment a row');
  assignment.forEach((set, row) => {
    if (set === -1) return;
    const held = new Set(items.subarray(rowStart[row], rowStart[row + 1]));
    if (!sets[set].every((item) => held.has(item))) throw new Error(`Row ${row} lacks an item of its set`);
    gains[set] += weight[row] * (sets[set].length - 1);
  });
  existing.forEach((set, at) => {
    if (set.join() !== sets[at].join()) throw new Error('An existing set changed');
  });
  for (let at = existing.length; at < sets.length; at++) {
    if (gains[at] <= 0) throw new Error('A new set does not pay');
    if (!sets[at].some((item) => isType[item])) throw new Error('A new set has no type');
    if (sets[at].some((item, k) => k > 0 && item <= sets[at][k - 1])) throw new Error('A new set does not ascend');
  }
  if (new Set(sets.slice(existing.length).map(String)).size < sets.length - existing.length) {
    throw new Error('A set is opened twice');
  }
  return gains.reduce((sum, gain) => sum + gain, 0);
}

export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
