import { Buckets } from '../base/buckets';
import { intColumn } from '../base/column';
import { PairTable } from '../base/pair-table';
import type { TermId } from '../syntax/terms/terms';
import { SlotState } from './candidates';
import type { Draft } from './draft';
import type { Stars } from './stars';

/** The free rows of one class within one graph. */
export interface ClassRows {
  item: number;
  /** Undefined for rows without a type, whose groups are named for what they hold. */
  class: TermId | undefined;
  rows: Int32Array;
}

/** One property of a class: each instance's item, or -1 where it cannot be moved, and the stars over it. */
export interface PropertyColumn extends Stars {
  items: Int32Array;
}

/** Largest first. */
export function classesOf(draft: Draft): ClassRows[] {
  const classes = new PairTable();
  const rows = intColumn();
  const indexes = intColumn();
  draft.forEachAnchor((row, item) => {
    if (!draft.candidates.isClass(item)) return;
    rows.push(row);
    indexes.push(classes.intern(item, 0));
  });
  const buckets = new Buckets(rows.length, classes.size, (at) => indexes.data[at]);
  buckets.members.forEach((at, place) => (buckets.members[place] = rows.data[at]));
  return Array.from(classes.first.view(), (item, index) => ({
    item,
    class: draft.candidates.objectOf(item),
    rows: buckets.of(index),
  })).sort((a, b) => b.rows.length - a.rows.length);
}

/** Instances of a class as the paper sees them: a table with a column for each property that all have exactly once. */
export class ClassTable {
  /** For each property that occurs, how many rows have it exactly once. */
  readonly coverage = new Map<number, number>();

  constructor(
    private readonly draft: Draft,
    readonly rows: Int32Array,
  ) {
    const { candidates } = draft;
    const tallies = new Map<number, { lastRow: number; inLastRow: number; once: number }>();
    this.forEachSlot((at, _, item) => {
      const property = candidates.propertyOf(item);
      let tally = tallies.get(property);
      if (!tally) tallies.set(property, (tally = { lastRow: -1, inLastRow: 0, once: 0 }));
      tally.inLastRow = tally.lastRow === at ? tally.inLastRow + 1 : 1;
      tally.lastRow = at;
      if (tally.inLastRow <= 2) tally.once += tally.inLastRow === 1 ? 1 : -1;
    });
    for (const [property, { once }] of tallies) this.coverage.set(property, once);
  }

  /** The set S. */
  get completeProperties(): number[] {
    return [...this.coverage].filter(([, once]) => once === this.rows.length).map(([property]) => property);
  }

  /** The rows that have each of these properties exactly once. */
  rowsWith(properties: number[]): Int32Array {
    const counts = properties.map(() => new Int32Array(this.rows.length));
    this.forEachSlot((at, _, item) => {
      const column = properties.indexOf(this.draft.candidates.propertyOf(item));
      if (column >= 0) counts[column][at]++;
    });
    return this.rows.filter((_, at) => counts.every((count) => count[at] === 1));
  }

  /** @param properties Complete ones. */
  columns(properties: number[]): PropertyColumn[] {
    const { candidates, states } = this.draft;
    const cells = new Map(properties.map((property) => [property, new Int32Array(this.rows.length)]));
    const inClass = candidates.twins.length > 0 ? new Set(this.rows) : undefined;
    this.forEachSlot((at, slot, item) => {
      const items = cells.get(candidates.propertyOf(item));
      // An edge between two instances is moved from its subject only; both ends cannot have it.
      const isInternal =
        inClass &&
        candidates.isIncoming(item) &&
        candidates.twins[slot] !== 0 &&
        inClass.has(candidates.rowOf(candidates.twins[slot] - 1));
      if (items) items[at] = states[slot] === SlotState.Free && !isInternal ? item : -1;
    });
    return [...cells.values()].map((items) => {
      const values = new PairTable();
      // What cannot be moved is shared with no one.
      const starOf = items.map((item, at) => values.intern(item, item < 0 ? at : 0));
      return { items, starOf, count: values.size };
    });
  }

  private forEachSlot(visit: (at: number, slot: number, item: number) => void): void {
    const { candidates, states } = this.draft;
    const starts = candidates.rowStart.data;
    const items = candidates.items.data;
    for (let at = 0; at < this.rows.length; at++) {
      candidates.readAhead(this.rows, at);
      for (let slot = starts[this.rows[at]]; slot < starts[this.rows[at] + 1]; slot++) {
        if (states[slot] !== SlotState.Gone && !candidates.isClass(items[slot])) visit(at, slot, items[slot]);
      }
    }
  }
}
