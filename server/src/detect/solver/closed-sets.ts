import { Buckets } from '../../base/buckets';
import { IntList } from '../../base/int-list';
import type { Work } from '../../base/work';
import type { CandidateList } from './candidates';
import { indices } from './integers';
import { ItemTally } from './item-tally';
import type { Meter } from './meter';
import type { Problem } from './problem';

/** This share of the steps is divided among the types by their rows, so that no type can starve another. */
const RESERVED_SHARE = 0.2;
/** What a visit costs beyond reading its rows, in steps. */
const VISIT_STEPS = 40;
const SPARE_PENDING_ROWS = 4_000_000;

/**
 * Offers every closed set that holds a type and lies in two rows or more. Returns the rows of the types for which
 * it ran out of steps or room.
 *
 * This is LCM (Uno, Kiyomi, Arimura): a closed set is extended by one item that ranks after the last one added, and
 * the result counts only if its closure brings in no item that ranks earlier. So each is met once. Types rank first,
 * which makes one branch a type.
 */
export function* listClosedSets(problem: Problem, list: CandidateList, steps: number, meter: Meter): Work<Int32Array> {
  return yield* new Listing(problem, list, meter).run(steps);
}

class Listing {
  private readonly tally: ItemTally;
  /** The rows of all pending extensions, as a stack. */
  private readonly rows = new IntList();
  /** Per pending extension: where its rows start and end, its item, and how many items of its parent rank earlier. */
  private readonly pending = new IntList();
  /** Per item: where its next row goes in `rows`, or 0 if it is no extension. */
  private readonly cursor: Int32Array;
  private readonly rank: Int32Array;
  /** The ranks of the items in the current closed set. */
  private readonly closure = new IntList();
  /** The items that may extend it. */
  private readonly extensions = new IntList();

  constructor(
    private readonly problem: Problem,
    private readonly list: CandidateList,
    private readonly meter: Meter,
  ) {
    this.tally = new ItemTally(problem, meter);
    this.cursor = new Int32Array(problem.itemCount);
    this.rank = new Int32Array(problem.itemCount);
    this.closure.reserve(problem.itemCount + 1);
    this.extensions.reserve(problem.itemCount + 1);
  }

  *run(steps: number): Work<Int32Array> {
    const { problem, pending, rows, tally, meter } = this;
    const rowCount = problem.weight.length;
    rows.data = indices(rowCount);
    rows.length = rowCount;
    tally.countIn(rows.data, 0, rowCount);
    const types = this.rankItems();
    for (const type of types.reverse()) {
      this.extensions.push(type);
      this.addExtension(type, 0);
    }
    this.deliver(0, rowCount);

    const stepsPerRow = (RESERVED_SHARE * steps) / (rows.length - rowCount);
    let limit = meter.steps + (1 - RESERVED_SHARE) * steps;
    const mostPendingRows = 4 * problem.items.length + SPARE_PENDING_ROWS;
    const isUnfinished = new Uint8Array(rowCount);
    while (pending.length > 0) {
      const otherBranches = pending.length - 4;
      const from = pending.data[otherBranches];
      const to = pending.data[otherBranches + 1];
      rows.length = to;
      limit += stepsPerRow * (to - from);
      while (this.visitBranch(otherBranches, limit, mostPendingRows)) if (meter.tick()) yield;
      if (pending.length > otherBranches) for (let at = from; at < to; at++) isUnfinished[rows.data[at]] = 1;
      pending.length = otherBranches;
    }
    return rows.data.subarray(0, rowCount).filter((row) => isUnfinished[row]);
  }

  /** Ranks types first, then rare items first, as those imply frequent ones. Returns the types that repeat. */
  private rankItems(): Int32Array {
    const { isType } = this.problem;
    const { count } = this.tally;
    const order = Buckets.byKey(count).members;
    const types = order.filter((item) => isType[item]);
    let next = 0;
    for (const item of types) this.rank[item] = next++;
    for (const item of order) if (!isType[item]) this.rank[item] = next++;
    return types.filter((type) => count[type] > 1);
  }

  /** Returns true if it only stopped for a pause. */
  private visitBranch(otherBranches: number, limit: number, mostPendingRows: number): boolean {
    const { pending, rows, meter } = this;
    while (pending.length > otherBranches && meter.steps <= limit && rows.length <= mostPendingRows) {
      if (meter.needsPause) return true;
      this.visit();
    }
    return false;
  }

  private visit(): void {
    const { pending, rows } = this;
    const earlier = pending.pop();
    const added = this.rank[pending.pop()];
    const to = pending.pop();
    const from = pending.pop();
    rows.length = to;
    this.tally.countIn(rows.data, from, to);
    this.meter.steps += VISIT_STEPS + this.tally.seen.length;
    if (this.close(to - from, added) > earlier) return;
    this.list.offer(this.closure.length, rows.data, from, to);
    this.addExtensions();
    if (rows.length > to) this.deliver(from, to);
  }

  /**
   * Collects the items that all rows hold and those that may extend them, and returns how many of the former rank
   * before `added`. Sign bits stand in for branches, which the processor could not foresee.
   */
  private close(support: number, added: number): number {
    const { rank } = this;
    const { count, seen } = this.tally;
    const seenItems = seen.data;
    const closure = this.closure.data;
    const extensions = this.extensions.data;
    let earlier = 0;
    let closed = 0;
    let extending = 0;
    for (let at = 0; at < seen.length; at++) {
      const item = seenItems[at];
      const isPartial = (count[item] - support) >>> 31;
      const isEarlier = (rank[item] - added) >>> 31;
      closure[closed] = rank[item];
      closed += isPartial ^ 1;
      earlier += (isPartial ^ 1) & isEarlier;
      extensions[extending] = item;
      extending += isPartial & (isEarlier ^ 1) & ((1 - count[item]) >>> 31);
    }
    this.closure.length = closed;
    this.extensions.length = extending;
    return earlier;
  }

  private addExtensions(): void {
    const { closure, extensions, rank } = this;
    for (let at = 0; at < extensions.length; at++) {
      const item = extensions.data[at];
      let earlier = 0;
      for (let k = 0; k < closure.length; k++) earlier += (closure.data[k] - rank[item]) >>> 31;
      this.addExtension(item, earlier);
    }
    this.meter.steps += closure.length * extensions.length;
  }

  private addExtension(item: number, earlier: number): void {
    const { pending, rows } = this;
    this.cursor[item] = rows.length;
    pending.push(rows.length);
    pending.push((rows.length += this.tally.count[item]));
    pending.push(item);
    pending.push(earlier);
  }

  /** Hands each row to the extensions that it holds. */
  private deliver(from: number, to: number): void {
    const { items, rowStart } = this.problem;
    const { cursor, extensions } = this;
    this.rows.reserve(1);
    const rows = this.rows.data;
    const spare = this.rows.length;
    let steps = 0;
    for (let at = from; at < to; at++) {
      const row = rows[at];
      const end = rowStart[row + 1];
      steps += end - rowStart[row];
      for (let k = rowStart[row]; k < end; k++) {
        // For an item that is no extension, the row goes to the spare place.
        const place = cursor[items[k]];
        const isNone = (place - 1) >> 31;
        rows[place | (spare & isNone)] = row;
        cursor[items[k]] = place + 1 + isNone;
      }
    }
    this.meter.steps += steps;
    for (let at = 0; at < extensions.length; at++) cursor[extensions.data[at]] = 0;
  }
}
