import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { finish } from '../../../server/src/base/work';
import { SolutionCache } from '../../../server/src/detect/solution-cache';
import { solve } from '../../../server/src/detect/solver/solve';
import { checkedSaving, problemOf, seededRandom, seederOf, type Sketch } from './support';

const range = (count: number) => Array.from({ length: count }, (_, at) => at);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function solved(sketch: Sketch) {
  const problem = problemOf(sketch);
  const solution = finish(solve(problem, seederOf(sketch)));
  return { ...solution, saving: checkedSaving(problem, solution) };
}

/** Tries every way to partition the rows. A group takes the set of all it shares, or each row an existing set. */
function bruteForce({ rows, isType, weight = rows.map(() => 1), existing = [] }: Sketch) {
  const best = [0];
  const groupSaving = [0];
  for (let group = 1; group < 1 << rows.length; group++) {
    const members = range(rows.length).filter((row) => group & (1 << row));
    const shared = rows[members[0]].filter((item) => members.every((row) => rows[row].includes(item)));
    const subjects = sum(members.map((row) => weight[row]));
    groupSaving[group] = Math.max(
      0,
      shared.some((item) => isType[item]) ? subjects * (shared.length - 1) - shared.length : 0,
      ...existing.filter((set) => set.every((item) => shared.includes(item))).map((set) => subjects * (set.length - 1)),
    );
    best[group] = 0;
    for (let part = group; part > 0; part = (part - 1) & group) {
      best[group] = Math.max(best[group], groupSaving[part] + best[group ^ part]);
    }
  }
  return best[best.length - 1];
}

/** Each row has the type 0 and one of `values` items for each property. */
function survey(rowCount: number, properties: number, values: number): Sketch {
  const random = seededRandom(12345);
  const rows = range(rowCount).map(() => [
    0,
    ...range(properties).map((property) => 1 + property * values + Math.floor(random() * values)),
  ]);
  return { rows, isType: range(1 + properties * values).map((item) => Number(item === 0)) };
}

/** Row i lacks only item i + 1, so every subset of the rows has a closed set of its own. */
function allButOne(count: number): Sketch {
  const items = range(count + 1);
  return {
    rows: range(count).map((row) => items.filter((item) => item !== row + 1)),
    isType: items.map((item) => Number(item === 0)),
  };
}

describe('on small problems', () => {
  const itemCount = 10;
  const setWith = (tenths: number) =>
    fc
      .array(fc.noBias(fc.nat(9)), { minLength: itemCount, maxLength: itemCount })
      .map((draws) => range(itemCount).filter((item) => draws[item] < tenths));
  const sketches = fc.integer({ min: 4, max: 8 }).chain((density) =>
    fc.record({
      rows: fc.array(setWith(density), { maxLength: 9, size: 'max' }),
      isType: setWith(3).map((types) => range(itemCount).map((item) => Number(types.includes(item)))),
      weight: fc.array(fc.constantFrom(1, 1, 1, 1, 2, 5), { minLength: 9, maxLength: 9 }),
      existing: fc.array(setWith(3), { maxLength: 3 }),
    }),
  );

  it('saves as much as brute force', () => {
    const property = fc.property(sketches, (drawn) => {
      const sketch = { ...drawn, weight: drawn.weight.slice(0, drawn.rows.length) };
      expect(solved(sketch)).toMatchObject({ saving: bruteForce(sketch), cutShort: false, isProven: true });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('accepts a problem with no rows', () => {
    expect(solved({ rows: [], isType: [] })).toMatchObject({ sets: [], saving: 0, cutShort: false });
  });

  it('opens no set that only breaks even', () => {
    expect(solved({ rows: [[0, 1]], weight: [2], isType: [1, 0] }).sets).toEqual([]);
    expect(solved({ rows: [[0, 1]], weight: [3], isType: [1, 0] }).sets).toEqual([Int32Array.of(0, 1)]);
  });

  it('lets a lone row join an existing set, even one with no type', () => {
    const { sets, assignment } = solved({
      rows: [[0, 1, 2, 3]],
      isType: [1, 0, 0, 0],
      existing: [
        [0, 1],
        [1, 2, 3],
      ],
    });
    expect(sets).toHaveLength(2);
    expect([...assignment]).toEqual([1]);
  });
});

describe('on a problem too hard to prove', () => {
  const sketch = survey(400, 7, 6);

  it('claims no proof', () => {
    expect(solved(sketch)).toMatchObject({ cutShort: false, isProven: false });
  });

  it('gives the same solution each time', () => {
    expect(solved(sketch)).toEqual(solved(sketch));
  });

  it('leaves nothing to save on the unassigned rows', () => {
    const sparse = survey(400, 4, 40);
    const { sets, assignment, cutShort } = solved(sparse);
    const rows = sparse.rows.filter((_, row) => assignment[row] === -1);
    expect(cutShort).toBe(false);
    expect(rows.length).toBeGreaterThan(0);
    expect(solved({ ...sparse, rows, existing: sets.map((set) => [...set]) }).saving).toBe(0);
  });
});

describe('the cache', () => {
  it('asks for the seed again only where the solution depends on it', () => {
    const cache = new SolutionCache();
    const savingOf = (sketch: Sketch) =>
      checkedSaving(problemOf(sketch), finish(cache.solve(problemOf(sketch), seederOf(sketch))));
    const seed = range(10).map((group) => range(101).filter((item) => item === 0 || (item - 1) % 10 !== group));
    expect(savingOf(allButOne(100))).toBeLessThan(savingOf({ ...allButOne(100), seed }));
    const seeder = vi.fn(seederOf(allButOne(4)));
    const [first, second] = range(2).map(() => finish(cache.solve(problemOf(allButOne(4)), seeder)));
    expect(second).toBe(first);
    expect(seeder).not.toHaveBeenCalled();
  });
});

describe('on sensor-shaped rows', () => {
  it('lists all closed sets, finds the set a station and property, and yields meanwhile', () => {
    const [properties, stations, times] = [4, 50, 300];
    const rows = range(properties * stations * times).map((row) => [
      0,
      1 + (row % properties),
      10 + (Math.floor(row / properties) % stations),
      100 + Math.floor(row / properties / stations),
    ]);
    const sketch = { rows, isType: range(100 + times).map((item) => Number(item === 0)) };
    const problem = problemOf(sketch);
    const work = solve(problem, seederOf(sketch));
    let pauses = 0;
    let step = work.next();
    for (; !step.done; step = work.next()) pauses++;
    expect(pauses).toBeGreaterThan(10);
    expect(step.value.cutShort).toBe(false);
    expect(checkedSaving(problem, step.value)).toBe(2 * rows.length - 3 * properties * stations);
  });
});

describe('on exponentially many closed sets', () => {
  /** Equal groups are best. Their members share all items but one each. */
  const optimumOfAllButOne = (count: number, group: number) =>
    (count / group) * (group * (count - group) - (count - group + 1));

  it.each([
    [36, 6],
    [900, 30],
  ])('says so, and comes close to the optimum with %i rows', (count, group) => {
    const { saving, cutShort, isProven } = solved(allButOne(count));
    expect({ cutShort, isProven }).toEqual({ cutShort: true, isProven: false });
    expect(saving).toBeGreaterThan(0.97 * optimumOfAllButOne(count, group));
  });

  it('is no worse than a seed', () => {
    const sketch = allButOne(100);
    const seed = range(10).map((group) => range(101).filter((item) => item === 0 || (item - 1) % 10 !== group));
    expect(solved(sketch).saving).toBeLessThan(optimumOfAllButOne(100, 10));
    expect(solved({ ...sketch, seed }).saving).toBe(optimumOfAllButOne(100, 10));
  });

  it('covers all rows', () => {
    const { assignment, cutShort } = solved(survey(1000, 30, 3));
    expect(cutShort).toBe(true);
    expect(assignment).not.toContain(-1);
  });

  it('still finds the optimum for another type', () => {
    const hard = allButOne(30);
    const easy = survey(60, 4, 3);
    const shifted = easy.rows.map((row) => row.map((item) => item + hard.isType.length));
    const both = solved({ rows: [...hard.rows, ...shifted], isType: [...hard.isType, ...easy.isType] });
    const easySets = both.sets.filter((set) => set[0] >= hard.isType.length);
    const earned = sum([...both.assignment.subarray(30)].map((set) => (set < 0 ? 0 : both.sets[set].length - 1)));
    expect(both.cutShort).toBe(true);
    expect(earned - sum(easySets.map((set) => set.length))).toBe(solved(easy).saving);
  });
});
