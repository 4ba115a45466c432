import { allocateInts } from '../base/allocate';
import { Buckets } from '../base/buckets';
import { IntList } from '../base/int-list';
import { PairTable } from '../base/pair-table';
import { sortRange } from '../base/sort';
import { forEachIndex, type Work } from '../base/work';
import { SlotState } from './candidates';
import type { Draft } from './draft';
import { holdsType, type Problem } from './solver/problem';

/** Rows that are connected through shared anchors, in the solver's terms. */
export interface Part {
  problem: Problem;
  rows: Int32Array;
  /** For each of `rows`, the problem's row that stands for it, or -1. */
  merged: Int32Array;
  /** For each of the problem's items, the candidates' item. */
  items: Int32Array;
}

/** The search in a part grows with its rows up to the upper bound, and is over at once below the lower one. */
const [FEWEST_SEARCHED_ROWS, MOST_SEARCHED_ROWS] = [16, 5000];
/** So many rows in all get the full search, which then takes about a second. */
const FULLY_SEARCHED_ROWS = 25_000;
const LEAST_EFFORT = 1 / 32;

/** Splits the free rows into independent problems: a set holds an anchor, so rows with no anchor in common never meet. */
export class Parts {
  private readonly rows: Buckets;
  private readonly openSets: Buckets;
  /** By item, how often it occurs in the part being built. Zero again once it has its number. */
  private readonly counts: Int32Array;
  /** By item, its number in that part plus one; zero if it has none. */
  private readonly numbers: Int32Array;
  private readonly effort: number;
  /** For the part being built. A graph can have very many small ones. */
  private readonly scratch = {
    numbered: new IntList(),
    rowStart: new IntList(),
    items: new IntList(),
    weight: new IntList(),
  };

  /** @param states Which slots may be used; at most one end of each triple. */
  constructor(
    private readonly draft: Draft,
    private readonly states: Uint8Array,
  ) {
    const { candidates, sets } = draft;
    this.counts = allocateInts(candidates.itemCount);
    this.numbers = allocateInts(candidates.itemCount);
    const { partOfRow, partOfAnchor, count } = connect(draft);
    this.rows = new Buckets(candidates.rowCount, count, partOfRow);
    this.openSets = new Buckets(sets.length, count, (set) =>
      partOfAnchor(sets[set].items.find((item) => candidates.isAnchor(item)) ?? -1),
    );
    this.effort = effortFor(this.rows);
  }

  get count(): number {
    return this.rows.keyCount;
  }

  /** Undefined where nothing can be shared. */
  *build(part: number): Work<Part | undefined> {
    const { counts, numbers, draft } = this;
    const rows = this.rows.of(part);
    if (rows.length < 2 && this.openSets.sizeOf(part) === 0) return undefined;
    yield* forEachIndex(rows.length, (at) => {
      draft.candidates.readAhead(rows, at);
      this.countItems(rows[at]);
    });
    const open = Array.from(this.openSets.of(part), (set) => draft.sets[set].items).filter((set) =>
      set.every((item) => counts[item] > 0),
    );
    for (const set of open) for (const item of set) counts[item]++;
    for (const list of Object.values(this.scratch)) list.length = 0;
    yield* forEachIndex(rows.length, (at) => this.numberItems(rows[at]));
    const items = this.scratch.numbered.copy();
    const { merged, rowStart, items: rowItems, weight } = yield* this.mergeRows(rows);
    const isType = new Uint8Array(items.length).map((_, at) => Number(draft.candidates.isAnchor(items[at])));
    const renumber = (set: Int32Array): Int32Array => set.map((item) => numbers[item] - 1).sort();
    const problem = {
      rowStart,
      items: rowItems,
      weight,
      itemCount: items.length,
      isType,
      existing: open.map(renumber),
      effort: this.effort,
    };
    for (const item of items) numbers[item] = 0;
    return problem.weight.length > 0 ? { problem, rows, merged, items } : undefined;
  }

  /** Rows that are equal in their shared items become one, with a weight. */
  private *mergeRows(rows: Int32Array): Work<Pick<Problem, 'rowStart' | 'items' | 'weight'> & { merged: Int32Array }> {
    const { numbers, states } = this;
    const starts = this.draft.candidates.rowStart.data;
    const slotItems = this.draft.candidates.items.data;
    const { rowStart, items, weight } = this.scratch;
    rowStart.push(0);
    const merged = allocateInts(rows.length).fill(-1);
    const table = allocateInts(2 ** Math.ceil(Math.log2(1.5 * rows.length + 1)));
    const equalsTail = (row: number, start: number): boolean => {
      const { data } = items;
      const from = rowStart.data[row];
      let isEqual = rowStart.data[row + 1] - from === items.length - start;
      for (let at = start; isEqual && at < items.length; at++) isEqual = data[at] === data[from + at - start];
      return isEqual;
    };
    yield* forEachIndex(rows.length, (index) => {
      const start = items.length;
      let hash = 0;
      for (let slot = starts[rows[index]]; slot < starts[rows[index] + 1]; slot++) {
        const number = numbers[slotItems[slot]];
        if (number === 0 || states[slot] !== SlotState.Free) continue;
        items.push(number - 1);
        const mixed = Math.imul(number, 0x9e3779b1);
        hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
      }
      if (items.length - start >= 2) {
        sortRange(items.data, start, items.length);
        let place = (hash ^ (hash >>> 16)) & (table.length - 1);
        while (table[place] !== 0 && !equalsTail(table[place] - 1, start)) place = (place + 1) & (table.length - 1);
        if (table[place] === 0) {
          weight.push(0);
          rowStart.push(items.length);
          table[place] = weight.length;
        }
        weight.data[(merged[index] = table[place] - 1)]++;
      }
      items.length = rowStart.data[weight.length];
    });
    return { rowStart: rowStart.copy(), items: items.copy(), weight: weight.copy(), merged };
  }

  private countItems(row: number): void {
    const { counts, states } = this;
    const { rowStart, items } = this.draft.candidates;
    for (let slot = rowStart.data[row]; slot < rowStart.data[row + 1]; slot++)
      if (states[slot] === SlotState.Free) counts[items.data[slot]]++;
  }

  /** Items that occur once are left out. */
  private numberItems(row: number): void {
    const { numbered } = this.scratch;
    const { counts, numbers, states } = this;
    const { rowStart, items } = this.draft.candidates;
    for (let slot = rowStart.data[row]; slot < rowStart.data[row + 1]; slot++) {
      const item = items.data[slot];
      if (counts[item] === 0 || states[slot] !== SlotState.Free) continue;
      if (counts[item] > 1) {
        numbered.push(item);
        numbers[item] = numbered.length;
      }
      counts[item] = 0;
    }
  }
}

/**
 * The search gains under a hundredth of the savings, and in hundreds of large classes would take most of the time. So
 * these divide it among them. A power of two seldom changes with an edit, and so leaves cached solutions valid.
 */
function effortFor(parts: Buckets): number {
  let rows = 0;
  for (let part = 0; part < parts.keyCount; part++)
    if (parts.sizeOf(part) >= FEWEST_SEARCHED_ROWS) rows += Math.min(parts.sizeOf(part), MOST_SEARCHED_ROWS);
  let effort = 1;
  while (effort > LEAST_EFFORT && effort * rows > FULLY_SEARCHED_ROWS) effort /= 2;
  return effort;
}

/** The sets from `firstSet` on that another draft gives to the part's rows, as far as they consist of its items. */
export function setsWithin({ problem, rows, items }: Part, other: Draft, firstSet: number): Int32Array[] {
  const used = new Set<number>();
  for (const row of rows) if (other.assigned[row] > firstSet) used.add(other.assigned[row] - 1);
  const numbers = new PairTable();
  for (const item of items) numbers.intern(item, 0);
  return Array.from(used, (set) =>
    other.sets[set].items
      .map((item) => numbers.find(item, 0))
      .filter((item) => item >= 0)
      .sort(),
  ).filter((set) => set.length >= 2 && holdsType(problem, set));
}

/** Union-find over the free rows. Parts are numbered in the order of their first rows; -1 is none. */
function connect(draft: Draft): {
  partOfRow: (row: number) => number;
  partOfAnchor: (item: number) => number;
  count: number;
} {
  const { rowCount, itemCount } = draft.candidates;
  const parents = allocateInts(rowCount).fill(-1);
  /** Plus one. */
  const firstRows = allocateInts(itemCount);
  const rootOf = (row: number): number => {
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  };
  draft.forEachAnchor((row, item) => {
    if (parents[row] < 0) parents[row] = row;
    firstRows[item] ||= row + 1;
    const own = rootOf(row);
    const other = rootOf(firstRows[item] - 1);
    parents[Math.max(own, other)] = Math.min(own, other);
  });
  // A parent comes before its rows, so it has been replaced by its part by the time they ask.
  let count = 0;
  for (let row = 0; row < rowCount; row++)
    if (parents[row] >= 0) parents[row] = parents[row] === row ? count++ : parents[parents[row]];
  return {
    partOfRow: (row) => parents[row],
    partOfAnchor: (item) => (firstRows[item] > 0 ? parents[firstRows[item] - 1] : -1),
    count,
  };
}
