import { Buckets } from '../../base/buckets';
import { IntList } from '../../base/int-list';
import { atLeastZero } from './integers';
import type { Meter } from './meter';

/**
 * The problem as facility location. A candidate is a set that might be opened, known only by its size and by the
 * rows that can join it. A row that joins none keeps its floor.
 */
export interface Candidates {
  /** Per row. */
  weight: Int32Array;
  /** Per row: what it earns without any of these candidates. */
  floor: Int32Array;
  /** Per candidate: its number of items, which is also its cost. */
  size: Int32Array;
  /** Offsets into `rows`, one more than there are candidates. */
  start: Int32Array;
  /** Only rows that would earn more than their floor. */
  rows: Int32Array;
}

export class CandidateList {
  private readonly size = new IntList();
  private readonly start = new IntList();
  private readonly rows = new IntList();

  constructor(
    private readonly weight: Int32Array,
    private readonly floor: Int32Array,
  ) {
    this.start.push(0);
  }

  get count(): number {
    return this.size.length;
  }

  /** Adds a set that `rows[from..to)` contain, unless it could never pay. Returns its gain alone, or else 0. */
  offer(size: number, rows: Int32Array, from: number, to: number): number {
    const { weight, floor } = this;
    this.rows.reserve(to - from);
    const kept = this.rows.data;
    let end = this.rows.length;
    let gain = -size;
    for (let at = from; at < to; at++) {
      const row = rows[at];
      const extra = atLeastZero(Math.imul(weight[row], size - 1) - floor[row]);
      gain += extra;
      kept[end] = row;
      end += (0 - extra) >>> 31;
    }
    if (gain <= 0) return 0;
    this.rows.length = end;
    this.start.push(end);
    this.size.push(size);
    return gain;
  }

  build(): Candidates {
    const { weight, floor } = this;
    return { weight, floor, size: this.size.view(), start: this.start.view(), rows: this.rows.view() };
  }
}

/** For each row the candidates it can join, largest first. */
export interface Options {
  start: Int32Array;
  candidates: Int32Array;
}

export function optionsOf(all: Candidates, meter: Meter): Options {
  const { weight, size, start, rows } = all;
  meter.steps += 2 * rows.length;
  const options = { start: endsByRow(rows, weight.length), candidates: new Int32Array(rows.length) };
  const ascending = Buckets.byKey(size).members;
  for (let rank = 0; rank < ascending.length; rank++) addOption(options, ascending[rank], start, rows);
  return options;
}

/** For each row, and once more for the last, how many options it and the rows before it have. */
function endsByRow(rows: Int32Array, rowCount: number): Int32Array {
  const ends = new Int32Array(rowCount + 1);
  for (let at = 0; at < rows.length; at++) ends[rows[at]]++;
  for (let row = 0; row < rowCount; row++) ends[row + 1] += ends[row];
  return ends;
}

function addOption({ start: end, candidates }: Options, candidate: number, start: Int32Array, rows: Int32Array): void {
  for (let at = start[candidate]; at < start[candidate + 1]; at++) candidates[--end[rows[at]]] = candidate;
}

/** What opening a candidate gains where its rows earn so much already. */
export function gainOver(candidates: Candidates, earned: Int32Array, candidate: number, meter: Meter): number {
  const { size, start, rows, weight } = candidates;
  const each = size[candidate] - 1;
  const end = start[candidate + 1];
  meter.steps += end - start[candidate];
  let gain = -size[candidate];
  for (let at = start[candidate]; at < end; at++)
    gain += atLeastZero(Math.imul(weight[rows[at]], each) - earned[rows[at]]);
  return gain;
}
