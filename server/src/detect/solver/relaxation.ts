import type { Candidates, Options } from './candidates';
import type { Meter } from './meter';

/** The weight of the newest iteration in the running averages. */
const SMOOTHING = 0.1;
const FIRST_STEP = 0.3;
const SMALLEST_STEP = 0.002;
const LARGEST_STEP = 2;
/** Absorbs rounding errors when a bound is compared with a whole number. */
const TOLERANCE = 1e-4;

/** Whether a bound leaves room for a gain above `target`. Gains are whole numbers. */
export function canBeat(bound: number, target: number): boolean {
  return bound >= target + 1 - TOLERANCE;
}

/**
 * The Lagrangian relaxation: a row may join any number of candidates, but pays a price each time and is handed that
 * price once. Any prices give an upper bound. The volume algorithm (Barahona, Anbil) lowers it.
 */
export class Relaxation {
  /** No selection gains more. */
  bound = Infinity;
  /** Per candidate: its gain at the prices that gave the bound. */
  surplus: Float64Array;
  /** Per candidate: how often it was open lately, from 0 to 1. This nears the solution of the linear program. */
  readonly openness: Float64Array;

  private trialPrices: Float64Array;
  private trialSurplus: Float64Array;
  /** Per row: how many candidates it joined lately, less one. */
  private readonly excess: Float64Array;
  private step = FIRST_STEP;
  private iterations = 0;

  /** `prices` are per row, on top of its floor. */
  constructor(
    private readonly candidates: Candidates,
    private readonly options: Options,
    public prices: Float64Array,
    private readonly meter: Meter,
  ) {
    const count = candidates.size.length;
    this.surplus = new Float64Array(count);
    this.trialSurplus = new Float64Array(count);
    this.openness = new Float64Array(count);
    this.trialPrices = prices.slice();
    this.excess = new Float64Array(prices.length);
  }

  /** Lowers the bound toward `target`, a gain that is known to be within reach. Tells whether to call it again. */
  tighten(target: number, mostIterations: number, limit: number): boolean {
    if (this.iterations >= mostIterations || !canBeat(this.bound, target) || this.step <= SMALLEST_STEP) return false;
    const first = this.iterations++ === 0;
    if (!first) this.movePrices(target);
    const bound = this.evaluate() + this.average(first ? 1 : SMOOTHING);
    this.step = bound < this.bound ? Math.min(LARGEST_STEP, this.step * 1.1) : this.step * 0.9;
    if (bound < this.bound) {
      const { prices, surplus } = this;
      this.bound = bound;
      this.prices = this.trialPrices;
      this.surplus = this.trialSurplus;
      this.trialPrices = prices;
      this.trialSurplus = surplus;
    }
    this.meter.steps += 4 * this.prices.length + this.surplus.length;
    return this.meter.steps <= limit;
  }

  private movePrices(target: number): void {
    const { prices, trialPrices, excess } = this;
    let norm = TOLERANCE;
    for (let row = 0; row < prices.length; row++) if (prices[row] > 0 || excess[row] > 0) norm += excess[row] ** 2;
    const length = (this.step * (this.bound - target)) / norm;
    for (let row = 0; row < prices.length; row++) trialPrices[row] = Math.max(0, prices[row] + length * excess[row]);
  }

  /** Finds each surplus at the trial prices. Returns the sum of the prices. */
  private evaluate(): number {
    const { size, weight, floor } = this.candidates;
    const { start, candidates } = this.options;
    const { trialPrices, trialSurplus } = this;
    for (let candidate = 0; candidate < size.length; candidate++) trialSurplus[candidate] = -size[candidate];
    let sum = 0;
    for (let row = 0; row < weight.length; row++) {
      const asked = floor[row] + trialPrices[row];
      const end = start[row + 1];
      let at = start[row];
      for (; at < end; at++) {
        const margin = weight[row] * (size[candidates[at]] - 1) - asked;
        if (margin <= 0) break;
        trialSurplus[candidates[at]] += margin;
      }
      this.meter.steps += at - start[row];
      sum += trialPrices[row];
    }
    return sum;
  }

  /** Opens the candidates with a surplus, blends that into the averages, and returns the sum of the surpluses. */
  private average(share: number): number {
    const { size, start, rows, weight, floor } = this.candidates;
    const { trialPrices, trialSurplus, openness, excess } = this;
    for (let row = 0; row < excess.length; row++) excess[row] = excess[row] * (1 - share) - share;
    let sum = 0;
    for (let candidate = 0; candidate < size.length; candidate++) {
      openness[candidate] *= 1 - share;
      if (trialSurplus[candidate] <= 0) continue;
      sum += trialSurplus[candidate];
      openness[candidate] += share;
      for (let at = start[candidate]; at < start[candidate + 1]; at++) {
        const row = rows[at];
        if (weight[row] * (size[candidate] - 1) > floor[row] + trialPrices[row]) excess[row] += share;
      }
      this.meter.steps += start[candidate + 1] - start[candidate];
    }
    return sum;
  }
}
