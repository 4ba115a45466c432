import type { Work } from '../../base/work';
import { optionsOf, type Candidates } from './candidates';
import { descend, moveTo } from './local-search';
import type { Meter } from './meter';
import { CLOSED, FREE, NONE, OPEN } from './problem';
import { reduce } from './reduction';
import { canBeat, Relaxation } from './relaxation';
import { Selection } from './selection';

/** Each round tightens the relaxation and then rounds it to a selection. */
const ROUNDS = 2;
const ITERATIONS = 40;
/** Candidates that the relaxation opens less often are left out of the first attempt. */
const CORE_OPENNESS = 0.02;
/** The share of the remaining steps that an attempt gets when another follows it. */
const ATTEMPT_SHARE = 0.7;
const DEEPEST = 40;
/** What setting up a part costs whatever its size, in steps. */
const PART_STEPS = 3000;

export interface Choice {
  /** Per candidate. */
  isOpen: Uint8Array;
  gain: number;
}

export interface Outcome extends Choice {
  /** No choice gains more than both this one and the target. */
  isProven: boolean;
}

interface Node {
  candidates: Candidates;
  /** A selection to start from. */
  hint: Uint8Array;
  /** Per row: what it earns in all at the prices of the parent node. */
  worth: Float64Array | undefined;
  /** Only a gain above this is of use. */
  target: number;
  /** The step count at which to give up. */
  limit: number;
  depth: number;
}

/** Branch and bound. Given enough steps it finds an optimum; otherwise the best that it has seen. */
export function* optimise(candidates: Candidates, hint: Uint8Array, limit: number, meter: Meter): Work<Outcome> {
  const root = { candidates, hint, worth: undefined, target: 0, limit, depth: 0 };
  return yield* searchParts(root, new Uint8Array(hint.length), meter);
}

/** Searches under the decisions in `status`, each independent part on its own. */
function* searchParts(node: Node, status: Uint8Array, meter: Meter): Work<Outcome> {
  const { hint, worth, limit } = node;
  const reduction = yield* reduce(node.candidates, status, meter);
  const { parts } = reduction;
  const isOpen = status.map((decision) => Number(decision === OPEN));
  let { gain } = reduction;
  let isProven = true;
  let sizeLeft = parts.reduce((sum, part) => sum + part.candidates.rows.length, 0);
  for (const { candidates, candidateIds, rowIds } of parts) {
    // Small parts come first and rarely need their share, so they may overdraw it.
    const share = Math.sqrt(candidates.rows.length / sizeLeft);
    sizeLeft -= candidates.rows.length;
    const choice = yield* new PartSearch(
      {
        candidates,
        hint: new Uint8Array(candidateIds.map((id) => hint[id])),
        worth: worth && new Float64Array(rowIds).map((id) => worth[id]),
        target: sizeLeft === 0 ? node.target - gain : 0,
        limit: meter.steps + share * (limit - meter.steps),
        depth: node.depth + 1,
      },
      meter,
    ).run();
    gain += choice.gain;
    isProven &&= choice.isProven;
    candidateIds.forEach((id, at) => (isOpen[id] = choice.isOpen[at]));
  }
  return { isOpen, gain, isProven };
}

class PartSearch {
  private best: Choice;

  constructor(
    private readonly node: Node,
    private readonly meter: Meter,
  ) {
    this.best = { isOpen: node.hint, gain: -1 };
  }

  *run(): Work<Outcome> {
    const isProven = yield* this.search();
    return { isOpen: this.best.isOpen, gain: this.best.gain, isProven };
  }

  /** Returns whether it has ruled out anything better. */
  private *search(): Work<boolean> {
    const { node, meter } = this;
    meter.steps += PART_STEPS;
    const options = optionsOf(node.candidates, meter);
    const selection = new Selection(node.candidates, options, meter);
    yield* this.descendFrom(selection, node.hint);
    if (meter.steps > node.limit || node.depth > DEEPEST) return false;

    const relaxation = new Relaxation(node.candidates, options, firstPrices(selection, node.worth), meter);
    for (let round = 0; round < ROUNDS; round++) {
      while (relaxation.tighten(this.target, (round + 1) * ITERATIONS, node.limit)) if (meter.tick()) yield;
      if (!canBeat(relaxation.bound, this.target)) return true;
      const rounded = node.hint.map((_, candidate) => Number(relaxation.openness[candidate] > 0.5));
      yield* this.descendFrom(selection, rounded);
      if (this.isOver(relaxation)) break;
    }
    if (!this.isOver(relaxation)) yield* this.searchCore(relaxation);
    const isExhausted = !this.isOver(relaxation) && (yield* this.branch(relaxation));
    return isExhausted || !canBeat(relaxation.bound, this.target);
  }

  private get target(): number {
    return Math.max(this.node.target, this.best.gain);
  }

  private isOver({ bound }: Relaxation): boolean {
    return this.meter.steps > this.node.limit || !canBeat(bound, this.target);
  }

  private *descendFrom(selection: Selection, start: Uint8Array): Work<void> {
    yield* moveTo(selection, start, this.meter);
    yield* descend(selection, this.node.limit, this.meter);
    if (selection.gain > this.best.gain) this.best = { isOpen: selection.isOpen.slice(), gain: selection.gain };
  }

  /** The few candidates that the relaxation uses nearly always hold an optimum, and fall into small parts. */
  private *searchCore(relaxation: Relaxation): Work<void> {
    const core = this.best.isOpen.map((open, at) => (open || relaxation.openness[at] > CORE_OPENNESS ? FREE : CLOSED));
    const coreSize = core.filter((decision) => decision === FREE).length;
    if (2 * coreSize < core.length) yield* this.searchUnder(core, relaxation, ATTEMPT_SHARE);
  }

  private *branch(relaxation: Relaxation): Work<boolean> {
    const status = decideBySurplus(relaxation, this.target);
    const pivot = leastDecided(relaxation, this.node.candidates, status);
    if (pivot === NONE) return yield* this.searchUnder(status, relaxation, 1);
    const [likely, unlikely] = relaxation.openness[pivot] > 0.5 ? [OPEN, CLOSED] : [CLOSED, OPEN];
    const isProven = yield* this.searchUnder(status.with(pivot, likely), relaxation, ATTEMPT_SHARE);
    return (
      !this.isOver(relaxation) && (yield* this.searchUnder(status.with(pivot, unlikely), relaxation, 1)) && isProven
    );
  }

  private *searchUnder(status: Uint8Array, { prices }: Relaxation, share: number): Work<boolean> {
    const { meter } = this;
    const { candidates, depth } = this.node;
    const worth = prices.map((price, row) => price + candidates.floor[row]);
    const limit = meter.steps + share * (this.node.limit - meter.steps);
    const child = { candidates, hint: this.best.isOpen, worth, target: this.target, limit, depth };
    const choice = yield* searchParts(child, status, meter);
    if (choice.gain > this.best.gain) this.best = choice;
    return choice.isProven;
  }
}

/** The parent's prices, or else what each row earns less its share of the cost. */
function firstPrices({ candidates, best }: Selection, worth: Float64Array | undefined): Float64Array {
  const { size, weight, floor } = candidates;
  if (worth) return worth.map((total, row) => Math.max(0, total - floor[row]));
  const members = new Int32Array(size.length);
  for (const candidate of best) if (candidate !== NONE) members[candidate]++;
  return new Float64Array(best).map((joined, row) =>
    joined === NONE ? 0 : Math.max(0, weight[row] * (size[joined] - 1) - floor[row] - size[joined] / members[joined]),
  );
}

/** Going against the sign of a surplus lowers the bound by that much. Decides where that is too much. */
function decideBySurplus({ bound, surplus }: Relaxation, target: number): Uint8Array {
  return new Uint8Array(surplus.length).map((_, candidate) => {
    const value = surplus[candidate];
    if (canBeat(bound - Math.abs(value), target)) return FREE;
    return value > 0 ? OPEN : CLOSED;
  });
}

/** The free candidate to branch on: far from both open and closed, and with many rows. */
function leastDecided({ openness }: Relaxation, { start }: Candidates, status: Uint8Array): number {
  let pivot = NONE;
  let highest = -1;
  for (let candidate = 0; candidate < status.length; candidate++) {
    const score = openness[candidate] * (1 - openness[candidate]) * Math.sqrt(start[candidate + 1] - start[candidate]);
    if (status[candidate] === FREE && score > highest) [pivot, highest] = [candidate, score];
  }
  return pivot;
}
