// Whether one text is a typing slip away from another, and how to find such neighbours without trying all.
import { changedSpan } from '../base/text';
import { addTo } from './tally';

/** Shorter words are codes, units and initials, among which one letter makes all the difference. */
const SHORTEST_WORD = 4;
const LONGEST_TEXT = 300;
/** Texts that crowd together like this are codes too. */
const MOST_NEIGHBOURS = 16;
/** In scripts without case, one character can be a word. */
const WORDS = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu;
const NAMES = /[\p{Lu}\p{Ll}]+/gu;

/** One character added, dropped or changed, or two swapped, in a word; or only the case differs. Digits never count. */
export function isTypingSlip(typed: string, meant: string): boolean {
  if (typed === meant) return false;
  const { start, end } = changedSpan(meant, typed);
  const [old, put] = [meant.slice(start, end), typed.slice(start, typed.length - (meant.length - end))];
  if (/\p{N}/u.test(old + put)) return false;
  const isSwap = old.length === 2 && put === old[1] + old[0];
  const isCase = old.toLowerCase() === put.toLowerCase();
  if (!isSwap && !isCase && Math.max(old.length, put.length) > 1) return false;
  // A capital that stands for itself numbers things as a digit does: "zoneA", "zoneB".
  const isNumbering = (text: string, part: string): boolean =>
    /^\p{Lu}$/u.test(part) && !/\p{Lu}/u.test(text[start - 1] ?? '') && !/\p{L}/u.test(text[start + 1] ?? '');
  if (isNumbering(meant, old) || (old === '' && isNumbering(typed, put))) return false;
  const isOnLetter = /\p{L}/u.test(old);
  // These make no other word, so they count in the short parts of a long name too: "ahsTag".
  const isStumble = (isSwap || isCase || (old === '' && put === meant[start - 1])) && /\p{Ll}/u.test(old + put);
  return [...meant.matchAll(isStumble ? NAMES : WORDS)].some(({ 0: word, index }) => {
    const overlap = Math.min(end, index + word.length) - Math.max(start, index);
    return word.length >= SHORTEST_WORD && overlap >= Number(isOnLetter);
  });
}

/** Texts in groups, for finding those of a group that another text is a slip away from. */
export class Neighbourhood<Item> {
  private readonly entries = new Map<number, { group: number; text: string; item: Item }[]>();

  add(group: number, text: string, item: Item): void {
    const entry = { group, text, item };
    for (const code of codesOf(group, text)) addTo(this.entries, code, entry);
  }

  /** Those that may have been meant. */
  near(group: number, typed: string): Item[] {
    return this.around(group, typed, (meant) => isTypingSlip(typed, meant));
  }

  /** Those that may have been typed for it. */
  slipsOf(group: number, meant: string): Item[] {
    return this.around(group, meant, (typed) => isTypingSlip(typed, meant));
  }

  private around(group: number, text: string, fits: (other: string) => boolean): Item[] {
    const found = new Set<Item>();
    for (const code of codesOf(group, text)) {
      const entries = this.entries.get(code) ?? [];
      if (entries.length > MOST_NEIGHBOURS) return [];
      for (const entry of entries) if (entry.group === group && fits(entry.text)) found.add(entry.item);
    }
    return [...found];
  }
}

/**
 * Hashes that ignore case and the order of all but the digits: of the text, and of it without any one character.
 * Two texts that are a slip apart share one.
 */
function codesOf(group: number, text: string): number[] {
  if (text.length > LONGEST_TEXT) return [];
  const lower = text.toLowerCase();
  const parts = new Set([0]);
  let [sum, digits] = [0, group];
  for (let at = 0; at < lower.length; at++) {
    const code = lower.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) digits = mixed(digits + code);
    else {
      parts.add(mixed(code));
      sum += mixed(code);
    }
  }
  return [...parts].map((part) => (mixed(digits) + sum - part) & 0x3fffffff);
}

function mixed(value: number): number {
  const hash = Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) >>> 2;
}
