import { Char, Class, is, NONE, skip } from './characters';
import type { Reference } from './run-writer';
import type { Utf8Window } from './utf8-window';

const SLOT_BITS = 9;
/** A slot is where a name stands, its length and its reference. */
const SLOT_SIZE = 3;
const SLOTS_LENGTH = SLOT_SIZE << SLOT_BITS;
const LONGEST_IRI = 512;
const ONE_IN_EACH_BYTE = 0x01010101;

export const enum Position {
  Subject,
  Predicate,
  Object,
  Graph,
}

/** Finds IRIs and prefixed names that a run has met already, by their spelling alone. Most names are such. */
export class RecentNames {
  /** Of the name that `find` found. */
  reference: Reference = NONE;
  private readonly slots = new Int32Array(SLOTS_LENGTH);
  /** By cue, the slot of the name that came after it last. Checking a guess saves finding where the name ends. */
  private readonly guesses = new Int16Array(SLOTS_LENGTH);
  private predicateSlot = 0;
  // What `find` looked for last.
  private slot = 0;
  private start = 0;
  private end = NONE;

  constructor(private readonly window: Utf8Window) {}

  clear(): void {
    this.slots.fill(0);
  }

  /** Where the name at `start` ends if it is a known one, else -1. */
  find(start: number, position: Position): number {
    const { slots, guesses } = this;
    // Predicates and objects go by the last predicate, subjects and graphs by themselves. No two cues are equal.
    const cue =
      position === Position.Predicate || position === Position.Object
        ? this.predicateSlot + position
        : position === Position.Subject
          ? 0
          : SLOT_SIZE;
    let slot = guesses[cue];
    let end = start + slots[slot + 1];
    let isKnown = end > start && this.isWhole(start, end) && this.areEqual(slots[slot], start, end);
    if (!isKnown) {
      end = this.endOf(start);
      if (end - start < 4) return (this.end = NONE);
      slot = guesses[cue] = this.slotOf(start, end);
      isKnown = slots[slot + 1] === end - start && this.areEqual(slots[slot], start, end);
    }
    if (position === Position.Predicate) this.predicateSlot = slot;
    this.slot = slot;
    this.start = start;
    this.end = end;
    if (!isKnown) return NONE;
    this.reference = slots[slot + 2];
    return end;
  }

  /** Remembers the term that stands where `find` found none, if it is the name that was looked for. */
  note(end: number, reference: Reference): void {
    if (end !== this.end) return;
    const { slots, slot, start } = this;
    slots[slot] = start;
    slots[slot + 1] = end - start;
    slots[slot + 2] = reference;
  }

  /** Whether a name that is spelled like the text up to `end` ends there too. */
  private isWhole(start: number, end: number): boolean {
    const { bytes, length } = this.window;
    return end < length && (bytes[start] === Char.Less || is(bytes[end], Class.Space));
  }

  private slotOf(start: number, end: number): number {
    const { view } = this.window;
    const length = end - start;
    const hash =
      Math.imul(view.getInt32(end - 4, true) + length, 0x9e3779b1) ^ view.getInt32(start + ((length - 4) >> 1));
    return SLOT_SIZE * (Math.imul(hash, 0x85ebca6b) >>> (32 - SLOT_BITS));
  }

  /** From the end, where names differ. Equal doubles are equal bytes but for zero, which no name holds. */
  private areEqual(known: number, start: number, end: number): boolean {
    const { view } = this.window;
    const shift = known - start;
    if (end - start < 8)
      return view.getInt32(end - 4) === view.getInt32(end - 4 + shift) && view.getInt32(start) === view.getInt32(known);
    for (let at = end - 8; at > start; at -= 8)
      if (view.getFloat64(at, true) !== view.getFloat64(at + shift, true)) return false;
    return view.getFloat64(start, true) === view.getFloat64(known, true);
  }

  private endOf(start: number): number {
    const { bytes, view, length } = this.window;
    if (bytes[start] !== Char.Less) {
      const end = skip(bytes, start, Class.Local);
      return is(bytes[end], Class.Space) ? end : NONE;
    }
    const limit = Math.min(length, start + LONGEST_IRI);
    for (let at = start; at < limit; at += 4) {
      const place = placeOfGreater(view.getInt32(at, true));
      if (place !== NONE) return at + place + 1;
    }
    return NONE;
  }
}

/** Which of four little-endian bytes is the first ">", or -1. This is quicker than four comparisons. */
function placeOfGreater(word: number): number {
  const zeroAtGreater = word ^ (Char.Greater * ONE_IN_EACH_BYTE);
  // Subtracting one turns on the top bit of a zero byte; bytes that had it on already are masked out.
  const topBits = ((zeroAtGreater - ONE_IN_EACH_BYTE) | 0) & ~zeroAtGreater & (ONE_IN_EACH_BYTE << 7);
  if (topBits === 0) return NONE;
  const lowestBit = topBits & (~topBits + 1);
  return (31 - Math.clz32(lowestBit)) >> 3;
}
