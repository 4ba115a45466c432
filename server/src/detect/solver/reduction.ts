import type { Work } from '../../base/work';
import { CandidateList, type Candidates } from './candidates';
import { indices, sortByKey } from './integers';
import type { Meter } from './meter';
import { NONE } from './problem';

/** What is decided about a candidate. */
export const FREE = 0;
export const OPEN = 1;
export const CLOSED = 2;

/** Candidates that share no row with any other part. */
export interface Part {
  candidates: Candidates;
  /** Per candidate and per row of the part: its index in the whole. */
  candidateIds: Int32Array;
  rowIds: Int32Array;
}

export interface Reduction {
  /** The gain of the candidates that are decided to be open. */
  gain: number;
  /** The undecided rest, smallest first. */
  parts: Part[];
}

const MOST_PASSES = 8;

/** Adds to `status` the decisions that keep an optimum within reach, and splits what stays free. */
export function* reduce(candidates: Candidates, status: Uint8Array, meter: Meter): Work<Reduction> {
  const reducer = new Reducer(candidates, status, meter);
  for (let candidate = 0; candidate < status.length; candidate++) {
    if (status[candidate] === OPEN) reducer.open(candidate);
  }
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    yield* reducer.closeHopeless();
    if (!(yield* reducer.openIndispensable())) break;
  }
  return { gain: reducer.gain, parts: yield* split({ ...candidates, floor: reducer.floor }, status, meter) };
}

class Reducer {
  gain = 0;
  readonly floor: Int32Array;
  /** Per row: the most and the second most that it can earn. */
  private readonly most: Int32Array;
  private readonly secondMost: Int32Array;

  constructor(
    private readonly candidates: Candidates,
    private readonly status: Uint8Array,
    private readonly meter: Meter,
  ) {
    this.floor = candidates.floor.slice();
    this.most = new Int32Array(this.floor.length);
    this.secondMost = new Int32Array(this.floor.length);
  }

  open(candidate: number): void {
    const { size, start, rows, weight } = this.candidates;
    this.status[candidate] = OPEN;
    this.gain += this.gainOver(this.floor, candidate);
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      this.floor[rows[at]] = Math.max(this.floor[rows[at]], weight[rows[at]] * (size[candidate] - 1));
    }
  }

  /** Closes candidates that would not pay even with no rival. */
  *closeHopeless(): Work<void> {
    const { status, floor } = this;
    this.most.set(floor);
    this.secondMost.set(floor);
    for (let candidate = 0; candidate < status.length; candidate++) {
      if (status[candidate] !== FREE) continue;
      if (this.gainOver(floor, candidate) <= 0) status[candidate] = CLOSED;
      else this.bid(candidate);
      if (this.meter.tick(2)) yield;
    }
  }

  /** Opens candidates that would pay even with every rival open. Tells whether there were any. */
  *openIndispensable(): Work<boolean> {
    let opened = false;
    for (let candidate = 0; candidate < this.status.length; candidate++) {
      if (this.status[candidate] === FREE && this.gainOver(this.secondMost, candidate) >= 0) {
        this.open(candidate);
        opened = true;
      }
      if (this.meter.tick(2)) yield;
    }
    return opened;
  }

  private gainOver(earned: Int32Array, candidate: number): number {
    const { size, start, rows, weight } = this.candidates;
    const each = size[candidate] - 1;
    const end = start[candidate + 1];
    let gain = -size[candidate];
    for (let at = start[candidate]; at < end; at++) gain += Math.max(0, weight[rows[at]] * each - earned[rows[at]]);
    this.meter.steps += end - start[candidate];
    return gain;
  }

  private bid(candidate: number): void {
    const { size, start, rows, weight } = this.candidates;
    const { most, secondMost } = this;
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      const row = rows[at];
      const offered = weight[row] * (size[candidate] - 1);
      secondMost[row] = Math.max(secondMost[row], Math.min(most[row], offered));
      most[row] = Math.max(most[row], offered);
    }
    this.meter.steps += start[candidate + 1] - start[candidate];
  }
}

function* split(whole: Candidates, status: Uint8Array, meter: Meter): Work<Part[]> {
  const { size, start, rows, weight, floor } = whole;
  const links = new Links(whole);
  for (let candidate = 0; candidate < status.length; candidate++) {
    if (status[candidate] === FREE && meter.tick(links.add(candidate))) yield;
  }
  const rowsByPart = sortByKey(links.ownerOfRow.map((owner) => (owner === NONE ? NONE : links.root(owner))));
  const byPart = sortByKey(size.map((_, candidate) => (status[candidate] === FREE ? links.root(candidate) : NONE)));
  const localRow = new Int32Array(weight.length);
  const parts: Part[] = [];
  for (let root = 0; root + 1 < rowsByPart.start.length; root++) {
    if (rowsByPart.start[root] === rowsByPart.start[root + 1]) continue;
    const rowIds = rowsByPart.order.subarray(rowsByPart.start[root], rowsByPart.start[root + 1]);
    const candidateIds = byPart.order.subarray(byPart.start[root], byPart.start[root + 1]);
    for (let at = 0; at < rowIds.length; at++) localRow[rowIds[at]] = at;
    const list = new CandidateList(weight, floor);
    let kept = 0;
    for (const candidate of candidateIds) {
      if (list.offer(size[candidate], rows, start[candidate], start[candidate + 1])) candidateIds[kept++] = candidate;
      if (meter.tick(2 * (start[candidate + 1] - start[candidate]))) yield;
    }
    const candidates = { ...list.build(), weight: pick(weight, rowIds), floor: pick(floor, rowIds) };
    for (let at = 0; at < candidates.rows.length; at++) candidates.rows[at] = localRow[candidates.rows[at]];
    parts.push({ candidates, candidateIds: candidateIds.subarray(0, kept), rowIds });
  }
  return parts.sort((a, b) => a.candidates.rows.length - b.candidates.rows.length);
}

function pick(values: Int32Array, ids: Int32Array): Int32Array {
  return ids.map((id) => values[id]);
}

/** Union-find over candidates that compete for a row. */
class Links {
  readonly ownerOfRow: Int32Array;
  private readonly parent: Int32Array;

  constructor(private readonly candidates: Candidates) {
    this.ownerOfRow = new Int32Array(candidates.weight.length).fill(NONE);
    this.parent = indices(candidates.size.length);
  }

  /** Returns the steps taken. */
  add(candidate: number): number {
    const { size, start, rows, weight, floor } = this.candidates;
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      const row = rows[at];
      if (weight[row] * (size[candidate] - 1) <= floor[row]) continue;
      if (this.ownerOfRow[row] === NONE) this.ownerOfRow[row] = candidate;
      else this.parent[this.root(candidate)] = this.root(this.ownerOfRow[row]);
    }
    return 3 * (start[candidate + 1] - start[candidate]);
  }

  root(candidate: number): number {
    const { parent } = this;
    while (parent[candidate] !== candidate) candidate = parent[candidate] = parent[parent[candidate]];
    return candidate;
  }
}
