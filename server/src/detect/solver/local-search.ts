import type { Work } from '../../base/work';
import type { Meter } from './meter';
import type { Selection } from './selection';

/** Gains within this ratio of the largest count as equal, which saves a heap. */
const GREEDY_RATIO = 0.8;
/** Real data settles within a few passes. */
const MOST_PASSES_PAST_LIMIT = 20;

/** Opens candidates by falling gain. Gains only shrink meanwhile, so a stale one is an upper bound. */
export function* openGreedily(selection: Selection, meter: Meter): Work<void> {
  const { isOpen } = selection;
  const staleGain = new Int32Array(isOpen.length).fill(2 ** 31 - 1);
  for (let threshold = 2 ** 31 - 1; threshold > 0;) {
    let largest = 0;
    for (let candidate = 0; candidate < isOpen.length; candidate++) {
      if (isOpen[candidate]) continue;
      if (staleGain[candidate] >= threshold) {
        staleGain[candidate] = selection.gainOfOpening(candidate);
        if (staleGain[candidate] >= threshold) selection.open(candidate);
        if (meter.tick(1)) yield;
      }
      if (!isOpen[candidate] && staleGain[candidate] > largest) largest = staleGain[candidate];
    }
    meter.steps += isOpen.length;
    threshold = Math.ceil(largest * GREEDY_RATIO);
  }
}

/** Makes exactly the given candidates the open ones. */
export function* moveTo(selection: Selection, wanted: Uint8Array, meter: Meter): Work<void> {
  for (let candidate = 0; candidate < wanted.length; candidate++) {
    if (wanted[candidate] === selection.isOpen[candidate]) continue;
    if (wanted[candidate]) selection.open(candidate);
    else selection.close(candidate);
    if (meter.tick(1)) yield;
  }
}

/**
 * Opens, closes and swaps until nothing gains. Past `limit` it only opens and closes. Afterwards every open candidate
 * pays. Returns whether it settled, so that no closed one would.
 */
export function* descend(selection: Selection, limit: number, meter: Meter): Work<boolean> {
  const { isOpen } = selection;
  for (let latePasses = 0; ; latePasses += Number(meter.steps >= limit)) {
    yield* closeUnpaying(selection, meter);
    if (latePasses === MOST_PASSES_PAST_LIMIT) return false;
    const gainBefore = selection.gain;
    for (let candidate = 0; candidate < isOpen.length; candidate++) {
      if (isOpen[candidate]) continue;
      if (meter.steps < limit) trySwap(selection, candidate);
      else if (selection.gainOfOpening(candidate) > 0) selection.open(candidate);
      if (meter.tick(2)) yield;
    }
    if (selection.gain === gainBefore) return true;
  }
}

function* closeUnpaying(selection: Selection, meter: Meter): Work<void> {
  for (let candidate = 0; candidate < selection.isOpen.length; candidate++) {
    if (!selection.isOpen[candidate] || selection.gainOfClosing(candidate) < 0) continue;
    selection.close(candidate);
    if (meter.tick(1)) yield;
  }
}

function trySwap(selection: Selection, candidate: number): void {
  const displaced: number[] = [];
  if (selection.gainOfSwap(candidate, displaced) <= 0) return;
  const gainBefore = selection.gain;
  selection.open(candidate);
  for (const other of displaced) if (selection.gainOfClosing(other) > 0) selection.close(other);
  if (selection.gain > gainBefore) return;
  for (const other of displaced) if (!selection.isOpen[other]) selection.open(other);
  selection.close(candidate);
}
