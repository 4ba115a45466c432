import type { TermId } from '../../syntax/terms/terms';
import type { Preference } from './pair-order';

/** Longer lists are not interleaved, since the work grows with the product of their lengths. */
const MOST_COMPARISONS = 10_000;
/** Scratch, with a row for each item. */
const SCORES = new Int32Array(2 * MOST_COMPARISONS);

/**
 * Merges two lists, each keeping its order, so that the preferences are met best.
 * Returns for each new item how many old ones come before it.
 * @param tie Where an item goes if nothing speaks for one place.
 */
export function interleave(items: TermId[], old: TermId[], prefers: Preference, tie: 'first' | 'last'): number[] {
  if (old.length === 0 || items.length * old.length > MOST_COMPARISONS)
    return items.map(() => (tie === 'first' ? 0 : old.length));
  // The best score for an item in each place, with all later items in that place or behind it.
  const width = old.length + 1;
  for (let index = items.length - 1; index >= 0; index--) {
    const row = index * width;
    SCORES[row] = 0;
    for (let place = 1; place < width; place++)
      SCORES[row + place] = SCORES[row + place - 1] - prefers(items[index], old[place - 1]);
    let later = -Infinity;
    for (let place = width - 1; place >= 0 && index + 1 < items.length; place--)
      SCORES[row + place] += later = Math.max(later, SCORES[row + width + place]);
  }
  let best = 0;
  return items.map((_, index) => {
    for (let place = best + 1; place < width; place++) {
      const lead = SCORES[index * width + place] - SCORES[index * width + best];
      if (lead > 0 || (lead === 0 && tie === 'last')) best = place;
    }
    return best;
  });
}
