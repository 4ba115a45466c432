import type { Work } from '../../base/work';
import { type Candidates, gainOver } from './candidates';
import type { Meter } from './meter';
import { type Part, split } from './parts';
import { CLOSED, FREE, OPEN } from './problem';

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
  for (let open = status.indexOf(OPEN); open >= 0; open = status.indexOf(OPEN, open + 1)) reducer.open(open);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    reducer.closeHopeless();
    if (meter.tick()) yield;
    if (!reducer.openIndispensable()) break;
  }
  if (meter.tick()) yield;
  const { weight, size, start, rows } = candidates;
  return { gain: reducer.gain, parts: split({ weight, floor: reducer.floor, size, start, rows }, status, meter) };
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
    this.gain += gainOver(this.candidates, this.floor, candidate, this.meter);
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      this.floor[rows[at]] = Math.max(this.floor[rows[at]], weight[rows[at]] * (size[candidate] - 1));
    }
  }

  /** Closes candidates that would not pay even with no rival. */
  closeHopeless(): void {
    const { status, floor } = this;
    this.most.set(floor);
    this.secondMost.set(floor);
    for (let candidate = 0; candidate < status.length; candidate++) {
      if (status[candidate] !== FREE) continue;
      if (gainOver(this.candidates, floor, candidate, this.meter) <= 0) status[candidate] = CLOSED;
      else this.bid(candidate);
      this.meter.steps += 2;
    }
  }

  /** Opens candidates that would pay even with every rival open. Tells whether there were any. */
  openIndispensable(): boolean {
    let opened = false;
    this.meter.steps += 2 * this.status.length;
    for (let candidate = 0; candidate < this.status.length; candidate++) {
      if (this.status[candidate] === FREE && gainOver(this.candidates, this.secondMost, candidate, this.meter) >= 0) {
        this.open(candidate);
        opened = true;
      }
    }
    return opened;
  }

  private bid(candidate: number): void {
    const { size, start, rows, weight } = this.candidates;
    const { most, secondMost } = this;
    this.meter.steps += start[candidate + 1] - start[candidate];
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      const row = rows[at];
      const offered = weight[row] * (size[candidate] - 1);
      if (offered <= secondMost[row]) continue;
      secondMost[row] = Math.min(most[row], offered);
      if (offered > most[row]) most[row] = offered;
    }
  }
}
