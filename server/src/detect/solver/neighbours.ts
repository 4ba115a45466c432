import { Buckets } from '../../base/buckets';
import type { Work } from '../../base/work';
import type { CandidateList } from './candidates';
import { mix } from './integers';
import { ItemTally } from './item-tally';
import type { Meter } from './meter';
import type { Problem } from './problem';

const VISIT_STEPS = 100;

/** Lists the closed sets next to a given one: those with an item less, and those with an item more. */
export class Neighbours {
  private readonly tally: ItemTally;
  /** For each item, the places in `problem.items` where it stands. */
  private readonly places: Buckets;
  private readonly rowOfPlace: Int32Array;
  /** Scratch, per row: how many items of the set it holds, and the sum of their indexes in the set. */
  private readonly held: Int32Array;
  private readonly heldSum: Float64Array;
  private readonly offered = new Set<number>();

  constructor(
    private readonly problem: Problem,
    private readonly meter: Meter,
  ) {
    const { items, itemCount, rowStart, weight } = problem;
    this.tally = new ItemTally(problem, meter);
    this.places = new Buckets(items.length, itemCount, (place) => items[place]);
    this.rowOfPlace = new Int32Array(items.length);
    for (let row = 0; row < weight.length; row++) this.rowOfPlace.fill(row, rowStart[row], rowStart[row + 1]);
    this.held = new Int32Array(weight.length);
    this.heldSum = new Float64Array(weight.length);
  }

  /** For a new list: a set is offered to each list once. */
  reset(): void {
    this.offered.clear();
  }

  *offerAround(set: Int32Array, list: CandidateList): Work<void> {
    const { holding, lacking } = this.rowsNear(set);
    yield* this.offerClosure(holding, list);
    for (const others of lacking.values()) yield* this.offerClosure([...holding, ...others], list);
    const { items, rowStart } = this.problem;
    const withItem = new Map<number, number[]>();
    for (const row of holding) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) append(withItem, items[at], row);
      if (this.meter.tick(10 * (rowStart[row + 1] - rowStart[row]))) yield;
    }
    for (const rows of withItem.values()) {
      if (rows.length > 1 && rows.length < holding.length) yield* this.offerClosure(rows, list);
    }
  }

  /** The rows that hold the whole set, and by the missing item those that lack just one. */
  private rowsNear(set: Int32Array): { holding: number[]; lacking: Map<number, number[]> } {
    const { places, rowOfPlace, held, heldSum } = this;
    const touched: number[] = [];
    set.forEach((item, index) => {
      for (let at = places.start[item]; at < places.start[item + 1]; at++) {
        const row = rowOfPlace[places.members[at]];
        if (held[row]++ === 0) touched.push(row);
        heldSum[row] += index;
      }
      this.meter.steps += 2 * places.sizeOf(item);
    });
    const holding: number[] = [];
    const lacking = new Map<number, number[]>();
    for (const row of touched) {
      if (held[row] === set.length) holding.push(row);
      else if (held[row] === set.length - 1) append(lacking, heldSum[row], row);
      held[row] = heldSum[row] = 0;
    }
    return { holding, lacking };
  }

  private *offerClosure(members: number[], list: CandidateList): Work<void> {
    const { tally, meter } = this;
    // Two groups of rows with one hash only cost a candidate.
    const hash = members.reduce((sum, row) => sum + mix(row, 1), 0);
    if (meter.tick(VISIT_STEPS + members.length)) yield;
    if (this.offered.has(hash)) return;
    this.offered.add(hash);
    const rows = Int32Array.from(members);
    tally.countIn(rows, 0, rows.length);
    const shared = tally.seen.view().filter((item) => tally.count[item] === rows.length);
    if (shared.some((item) => this.problem.isType[item])) list.offer(shared.length, rows, 0, rows.length);
  }
}

function append(lists: Map<number, number[]>, key: number, value: number): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
