import { type Candidates, gainOver, type Options } from './candidates';
import { atLeastZero } from './integers';
import type { Meter } from './meter';
import { NONE } from './problem';

/** Which candidates are open, with each row's best and second best among them kept up to date. */
export class Selection {
  readonly isOpen: Uint8Array;
  /** Per row: the open candidate it earns most with, or NONE. */
  readonly best: Int32Array;
  /** Earnings above the floors, less the cost of the open candidates. */
  gain = 0;

  private readonly second: Int32Array;
  private readonly earned: Int32Array;
  private readonly earnedSecond: Int32Array;
  /** Per open candidate: what its rows would lose without it. */
  private readonly loss: Int32Array;
  /** Scratch for `gainOfSwap`: how much of each loss the newcomer makes up for. */
  private readonly relief: Int32Array;
  private readonly relieved: number[] = [];

  constructor(
    readonly candidates: Candidates,
    private readonly options: Options,
    private readonly meter: Meter,
  ) {
    const { size, floor } = candidates;
    this.isOpen = new Uint8Array(size.length);
    this.loss = new Int32Array(size.length);
    this.relief = new Int32Array(size.length);
    this.best = new Int32Array(floor.length).fill(NONE);
    this.second = this.best.slice();
    this.earned = floor.slice();
    this.earnedSecond = floor.slice();
  }

  gainOfOpening(candidate: number): number {
    return gainOver(this.candidates, this.earned, candidate, this.meter);
  }

  gainOfClosing(candidate: number): number {
    return this.candidates.size[candidate] - this.loss[candidate];
  }

  /**
   * The gain of opening a candidate and closing all that then stop paying, which go into `displaced`. It is too high
   * where those are each other's second best.
   */
  gainOfSwap(candidate: number, displaced: number[]): number {
    return this.relieveBy(candidate) + this.gainOfClosingRelieved(displaced);
  }

  /** Fills `relief`, and returns the gain of opening the candidate. */
  private relieveBy(candidate: number): number {
    const { size, start, rows, weight } = this.candidates;
    const { earned, earnedSecond, best, relief, relieved } = this;
    const end = start[candidate + 1];
    this.meter.steps += 2 * (end - start[candidate]);
    const each = size[candidate] - 1;
    let gain = -size[candidate];
    for (let at = start[candidate]; at < end; at++) {
      const row = rows[at];
      const offered = Math.imul(weight[row], each);
      if (offered <= earnedSecond[row]) continue;
      gain += atLeastZero(offered - earned[row]);
      if (earned[row] === earnedSecond[row]) continue;
      if (relief[best[row]] === 0) relieved.push(best[row]);
      relief[best[row]] += Math.min(offered, earned[row]) - earnedSecond[row];
    }
    return gain;
  }

  private gainOfClosingRelieved(displaced: number[]): number {
    const { relief, relieved } = this;
    let gain = 0;
    for (let other = relieved.pop(); other !== undefined; other = relieved.pop()) {
      const saved = this.gainOfClosing(other) + relief[other];
      relief[other] = 0;
      if (saved <= 0) continue;
      gain += saved;
      displaced.push(other);
    }
    return gain;
  }

  open(candidate: number): void {
    const { size, start, rows, weight } = this.candidates;
    this.isOpen[candidate] = 1;
    this.gain -= size[candidate];
    this.meter.steps += 3 * (start[candidate + 1] - start[candidate]);
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      const row = rows[at];
      const offered = weight[row] * (size[candidate] - 1);
      if (offered > this.earned[row]) this.assign(row, candidate, this.best[row]);
      else if (offered > this.earnedSecond[row]) this.assign(row, this.best[row], candidate);
    }
  }

  close(candidate: number): void {
    const { size, start, rows } = this.candidates;
    const { best, second } = this;
    this.isOpen[candidate] = 0;
    this.gain += size[candidate];
    this.meter.steps += 3 * (start[candidate + 1] - start[candidate]);
    for (let at = start[candidate]; at < start[candidate + 1]; at++) {
      const row = rows[at];
      if (best[row] !== candidate && second[row] !== candidate) continue;
      const remaining = best[row] === candidate ? second[row] : best[row];
      this.assign(row, remaining, remaining === NONE ? NONE : this.largestOpen(row, remaining));
    }
  }

  private largestOpen(row: number, except: number): number {
    const { start, candidates } = this.options;
    const end = start[row + 1];
    let at = start[row];
    while (at < end && (!this.isOpen[candidates[at]] || candidates[at] === except)) at++;
    this.meter.steps += at - start[row];
    return at < end ? candidates[at] : NONE;
  }

  private assign(row: number, best: number, second: number): void {
    const { size, weight, floor } = this.candidates;
    const { earned, earnedSecond, loss } = this;
    if (this.best[row] !== NONE) loss[this.best[row]] -= earned[row] - earnedSecond[row];
    this.gain -= earned[row];
    this.best[row] = best;
    this.second[row] = second;
    earned[row] = best === NONE ? floor[row] : weight[row] * (size[best] - 1);
    earnedSecond[row] = second === NONE ? floor[row] : weight[row] * (size[second] - 1);
    this.gain += earned[row];
    if (best !== NONE) loss[best] += earned[row] - earnedSecond[row];
  }
}
