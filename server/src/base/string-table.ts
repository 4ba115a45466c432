import { Column } from './column';

const PAGE_BITS = 18;
const PAGE_WORDS = 1 << PAGE_BITS;
const SHORT_TEXT = 24;
/** Shorter strings are stored whole; so are longer ones, whose length would not leave room in the header. */
const [LEAST_SHARING_WORDS, MOST_SHARING_WORDS] = [8, 0x3fff];
const ANCHORS = 1 << 12;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Numbers strings from 0. They are held as UTF-8 in typed arrays, outside the JavaScript heap, and
 * are hashed and compared four bytes at a time. IRIs mostly start alike, so a string is stored
 * without the start that it shares with an earlier one, its anchor.
 */
export class StringTable {
  /**
   * An entry is a header and the bytes, padded with zeros to whole words. The header is the length
   * in bytes; or, inverted, the length and the number of shared words, followed by the anchor's address.
   */
  private readonly pages: Int32Array[] = [];
  private usedWords = PAGE_WORDS;
  private readonly addresses = new Column<Uint32Array>(Uint32Array);
  /** Open addressing; a slot is a hash and an id plus one. */
  private slots = new Int32Array(2 * 256);
  /** By the hash of its first half, the id plus one of a string that is stored whole. */
  private readonly anchors = new Int32Array(ANCHORS);
  /** The string being looked up. */
  private words = new Int32Array(256);
  private bytes = new Uint8Array(this.words.buffer);
  private hash = 0;

  get size(): number {
    return this.addresses.length;
  }

  /** The string's id, or -1. */
  find(text: string): number {
    return this.slots[this.slotOf(this.load(text)) + 1] - 1;
  }

  intern(text: string): number {
    return this.internLoaded(this.load(text));
  }

  /** As `find`, for UTF-8 bytes. `source` must extend three bytes past `end`. */
  findBytes(source: DataView, start: number, end: number): number {
    return this.slots[this.slotOf(this.loadBytes(source, start, end)) + 1] - 1;
  }

  internBytes(source: DataView, start: number, end: number): number {
    return this.internLoaded(this.loadBytes(source, start, end));
  }

  text(id: number): string {
    const address = this.addresses.data[id];
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    if (page[at] >= 0) return decoder.decode(new Uint8Array(page.buffer, 4 * at + 4, page[at]));
    const length = ~page[at] & 0xffff;
    const shared = ~page[at] >>> 16;
    const anchorPage = this.pages[page[at + 1] >>> PAGE_BITS];
    const anchorAt = (page[at + 1] & (PAGE_WORDS - 1)) + 1;
    const { words } = this;
    for (let i = 0; 4 * i < length; i++) words[i] = i < shared ? anchorPage[anchorAt + i] : page[at + 2 + i - shared];
    return decoder.decode(this.bytes.subarray(0, length));
  }

  private makeRoom(byteCount: number): void {
    if (byteCount + 4 <= this.bytes.length) return;
    this.words = new Int32Array((byteCount >>> 1) + 2);
    this.bytes = new Uint8Array(this.words.buffer);
  }

  private load(text: string): number {
    this.makeRoom(3 * text.length);
    const { bytes } = this;
    if (text.length <= SHORT_TEXT) {
      let seen = 0;
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        bytes[i] = code;
        seen |= code;
      }
      if (seen < 0x80) return text.length;
    }
    return encoder.encodeInto(text, bytes).written;
  }

  private loadBytes(source: DataView, start: number, end: number): number {
    this.makeRoom(end - start);
    const { words } = this;
    for (let i = 0, at = start; at < end; i++, at += 4) words[i] = source.getInt32(at, true);
    return end - start;
  }

  private internLoaded(length: number): number {
    const slot = this.slotOf(length);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.store(length);
    this.slots[slot] = this.hash;
    this.slots[slot + 1] = this.size;
    if (this.size > this.slots.length * 0.35) this.grow();
    return this.size - 1;
  }

  private slotOf(length: number): number {
    const { words, bytes, slots } = this;
    bytes[length] = bytes[length + 1] = bytes[length + 2] = 0;
    const hash = (this.hash = hashOf(words, (length + 3) >>> 2, length));
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0 || (slots[slot] === hash && this.isLoaded(slots[slot + 1] - 1, length))) return slot;
    }
  }

  private isLoaded(id: number, length: number): boolean {
    const address = this.addresses.data[id];
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    const header = page[at];
    if ((header >= 0 ? header : ~header & 0xffff) !== length) return false;
    const shared = header >= 0 ? 0 : ~header >>> 16;
    const first = at + (header >= 0 ? 1 : 2) - shared;
    const { words } = this;
    for (let i = ((length + 3) >>> 2) - 1; i >= shared; i--) if (page[first + i] !== words[i]) return false;
    return shared === 0 || this.sharedWith(page[at + 1], shared) === shared;
  }

  /** How many words the loaded string starts with like the whole string at that address. */
  private sharedWith(address: number, most: number): number {
    const { words } = this;
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    const limit = Math.min(most, page[at] >>> 2);
    let shared = 0;
    while (shared < limit && page[at + 1 + shared] === words[shared]) shared++;
    return shared;
  }

  private store(length: number): void {
    const count = (length + 3) >>> 2;
    let shared = 0;
    let anchor = 0;
    if (count >= LEAST_SHARING_WORDS && count <= MOST_SHARING_WORDS) {
      const slot = hashOf(this.words, count >> 1, 0) & (ANCHORS - 1);
      anchor = this.anchors[slot] === 0 ? 0 : this.addresses.data[this.anchors[slot] - 1];
      shared = this.anchors[slot] === 0 ? 0 : this.sharedWith(anchor, count);
      if (shared < count >> 1) {
        shared = 0;
        this.anchors[slot] = this.size + 1;
      }
    }
    const size = shared === 0 ? 1 + count : 2 + count - shared;
    if (this.usedWords + size > PAGE_WORDS) {
      this.pages.push(new Int32Array(Math.max(PAGE_WORDS, size)));
      this.usedWords = 0;
    }
    const page = this.pages[this.pages.length - 1];
    let at = this.usedWords;
    page[at++] = shared === 0 ? length : ~((shared << 16) | length);
    if (shared > 0) page[at++] = anchor;
    for (let i = shared; i < count; i++) page[at++] = this.words[i];
    this.addresses.push((this.pages.length - 1) * PAGE_WORDS + this.usedWords);
    this.usedWords = at;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function hashOf(words: Int32Array, count: number, seed: number): number {
  let hash = seed;
  for (let i = 0; i < count; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
