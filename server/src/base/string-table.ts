import { Column } from './column';

const PAGE_BITS = 18;
const PAGE_WORDS = 1 << PAGE_BITS;
const SHORT_TEXT = 24;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Numbers strings from 0. They are held as UTF-8 in typed arrays, outside the JavaScript heap, and
 * are hashed and compared four bytes at a time.
 */
export class StringTable {
  /** Each entry is its length in bytes, then its bytes, padded with zeros to whole words. */
  private readonly pages: Int32Array[] = [];
  private usedWords = PAGE_WORDS;
  private readonly addresses = new Column<Uint32Array>(Uint32Array);
  /** Open addressing; a slot is a hash and an id plus one. */
  private slots = new Int32Array(2 * 256);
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
    return decoder.decode(new Uint8Array(page.buffer, 4 * at + 4, page[at]));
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
    const count = (length + 3) >>> 2;
    let hash = length;
    for (let i = 0; i < count; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = hash;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0 || (slots[slot] === hash && this.isLoaded(slots[slot + 1] - 1, length))) return slot;
    }
  }

  private isLoaded(id: number, length: number): boolean {
    const address = this.addresses.data[id];
    const page = this.pages[address >>> PAGE_BITS];
    const at = (address & (PAGE_WORDS - 1)) + 1;
    if (page[at - 1] !== length) return false;
    const { words } = this;
    for (let i = ((length + 3) >>> 2) - 1; i >= 0; i--) if (page[at + i] !== words[i]) return false;
    return true;
  }

  private store(length: number): void {
    const count = (length + 3) >>> 2;
    if (this.usedWords + count + 1 > PAGE_WORDS) {
      this.pages.push(new Int32Array(Math.max(PAGE_WORDS, count + 1)));
      this.usedWords = 0;
    }
    const page = this.pages[this.pages.length - 1];
    const at = this.usedWords;
    page[at] = length;
    for (let i = 0; i < count; i++) page[at + 1 + i] = this.words[i];
    this.addresses.push((this.pages.length - 1) * PAGE_WORDS + at);
    this.usedWords += count + 1;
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
