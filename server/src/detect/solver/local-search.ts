import type { Work } from '../../base/work';
import { highest } from '../../base/sort';
import type { Meter } from './meter';
import type { Selection } from './selection';

/** Gains within this ratio of the largest count as equal, which saves a heap. */
const GREEDY_RATIO = 0.8;
/** Real data settles within a few passes. */
const MOST_PASSES_PAST_LIMIT = 20;
const UNKNOWN_GAIN = 2 ** 30 - 1;

/** Opens candidates by falling gain. Gains only shrink meanwhile, so a stale one is an upper bound. */
export function* openGreedily(selection: Selection, meter: Meter): Work<void> {
  const staleGain = new Int32Array(selection.isOpen.length).fill(UNKNOWN_GAIN);
  for (let threshold = UNKNOWN_GAIN; threshold > 0; threshold = Math.ceil(highest(staleGain) * GREEDY_RATIO)) {
    for (let next = 0; next < staleGain.length;) {
      next = openFrom(next, selection, staleGain, threshold, meter);
      if (meter.tick()) yield;
    }
    meter.steps += staleGain.length;
  }
}

/** Makes exactly the given candidates the open ones. */
export function* moveTo(selection: Selection, wanted: Uint8Array, meter: Meter): Work<void> {
  for (let next = 0; next < wanted.length;) {
    next = moveFrom(next, selection, wanted, meter);
    if (meter.tick()) yield;
  }
}

/**
 * Opens, closes and swaps until nothing gains. Past `limit` it only opens and closes. Afterwards every open candidate
 * pays. Returns whether it settled, so that no closed one would.
 */
export function* descend(selection: Selection, limit: number, meter: Meter): Work<boolean> {
  for (let latePasses = 0; ; latePasses += Number(meter.steps >= limit)) {
    closeUnpaying(selection, meter);
    if (latePasses === MOST_PASSES_PAST_LIMIT) return false;
    const gainBefore = selection.gain;
    for (let next = 0; next < selection.isOpen.length;) {
      next = improveFrom(next, selection, limit, meter);
      if (meter.tick()) yield;
    }
    if (selection.gain === gainBefore) return true;
  }
}

// These go through the candidates from `first` until a pause is needed, and return the next one.

function openFrom(first: number, selection: Selection, staleGain: Int32Array, threshold: number, meter: Meter): number {
  for (let candidate = first; candidate < staleGain.length; candidate++) {
    if (staleGain[candidate] < threshold) continue;
    const gain = selection.gainOfOpening(candidate);
    staleGain[candidate] = gain >= threshold ? 0 : gain;
    if (gain >= threshold) selection.open(candidate);
    meter.steps++;
    if (meter.needsPause) return candidate + 1;
  }
  return staleGain.length;
}

function moveFrom(first: number, selection: Selection, wanted: Uint8Array, meter: Meter): number {
  for (let candidate = first; candidate < wanted.length; candidate++) {
    if (wanted[candidate] === selection.isOpen[candidate]) continue;
    if (wanted[candidate]) selection.open(candidate);
    else selection.close(candidate);
    meter.steps++;
    if (meter.needsPause) return candidate + 1;
  }
  return wanted.length;
}

function improveFrom(first: number, selection: Selection, limit: number, meter: Meter): number {
  const { isOpen } = selection;
  const count = isOpen.length;
  const displaced: number[] = [];
  for (let candidate = first; candidate < count; candidate++) {
    if (isOpen[candidate]) continue;
    if (meter.steps < limit) trySwap(selection, candidate, displaced);
    else if (selection.gainOfOpening(candidate) > 0) selection.open(candidate);
    meter.steps += 2;
    if (meter.needsPause) return candidate + 1;
  }
  return count;
}

function closeUnpaying(selection: Selection, meter: Meter): void {
  const { isOpen } = selection;
  for (let candidate = isOpen.indexOf(1); candidate >= 0; candidate = isOpen.indexOf(1, candidate + 1)) {
    if (selection.gainOfClosing(candidate) < 0) continue;
    selection.close(candidate);
    meter.steps++;
  }
}

/** @param displaced Scratch. */
function trySwap(selection: Selection, candidate: number, displaced: number[]): void {
  if (displaced.length > 0) displaced.length = 0;
  if (selection.gainOfSwap(candidate, displaced) <= 0) return;
  const gainBefore = selection.gain;
  selection.open(candidate);
  for (const other of displaced) if (selection.gainOfClosing(other) > 0) selection.close(other);
  if (selection.gain > gainBefore) return;
  for (const other of displaced) if (!selection.isOpen[other]) selection.open(other);
  selection.close(candidate);
}
