import { allocateInts } from './allocate';
import { Column } from './column';
import { hashOf, StringBatch, type Strings } from './string-batch';

const PAGE_BITS = 18;
const PAGE_WORDS = 1 << PAGE_BITS;
/** The first page starts small and grows, for the sake of small texts. */
const FIRST_PAGE_WORDS = PAGE_WORDS >> 6;
const SHORT_TEXT = 24;
/** Shorter strings are stored whole; so are longer ones, whose length would not leave room in the header. */
const [LEAST_SHARING_WORDS, MOST_SHARING_WORDS] = [8, 0x3fff];
const ANCHORS = 1 << 12;
/** Up to this many strings, the table stays in the processor's caches. */
const CACHED_SIZE = 1 << 16;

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
  private readonly pages = [new Int32Array(FIRST_PAGE_WORDS)];
  private usedWords = 0;
  private readonly addresses = new Column<Uint32Array>(Uint32Array);
  /** Open addressing; a slot is a hash and an id plus one. */
  private slots = new Int32Array(2 * 256);
  /** By the hash of its first half, the id plus one of a string that is stored whole. */
  private readonly anchors = new Int32Array(ANCHORS);
  private readonly single = new StringBatch(1);

  get size(): number {
    return this.addresses.length;
  }

  /** The string's id, or -1. */
  find(text: string): number {
    return this.slots[this.slotOf(this.load(text), 0) + 1] - 1;
  }

  intern(text: string): number {
    return this.internAt(this.load(text), 0);
  }

  /** Writes the id of each string to `ids`. */
  internAll(batch: Strings, ids: Int32Array): void {
    if (this.size > CACHED_SIZE) this.readAhead(batch, ids);
    for (let index = 0; index < batch.count; index++) ids[index] = this.internAt(batch, index);
  }

  text(id: number): string {
    const length = this.unpack(id);
    return decoder.decode(this.single.bytes.subarray(0, length));
  }

  /** Several times quicker than a search in its text. */
  includes(id: number, part: Uint8Array): boolean {
    const last = this.unpack(id) - part.length;
    const { bytes } = this.single;
    const first = part[0];
    for (let start = 0; start <= last; start++) {
      if (bytes[start] !== first) continue;
      let same = 1;
      while (same < part.length && bytes[start + same] === part[same]) same++;
      if (same === part.length) return true;
    }
    return false;
  }

  /** Copies the string to `single`, and returns its length in bytes. */
  private unpack(id: number): number {
    const address = this.addresses.data[id];
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    const isWhole = page[at] >= 0;
    const length = isWhole ? page[at] : ~page[at] & 0xffff;
    const shared = isWhole ? 0 : ~page[at] >>> 16;
    this.single.reserve(length + 4);
    const { words } = this.single;
    if (!isWhole) {
      const anchorPage = this.pages[page[at + 1] >>> PAGE_BITS];
      const anchorAt = (page[at + 1] & (PAGE_WORDS - 1)) + 1;
      for (let i = 0; i < shared; i++) words[i] = anchorPage[anchorAt + i];
    }
    const shift = at + (isWhole ? 1 : 2) - shared;
    for (let i = shared; 4 * i < length; i++) words[i] = page[i + shift];
    return length;
  }

  /**
   * A lookup waits for memory three times in a row. Here each of those reads is made for all strings
   * in a loop of its own, so that the waits overlap and the lookups then find the caches filled.
   */
  private readAhead({ count, hashes }: Strings, scratch: Int32Array): void {
    const { slots, pages } = this;
    const addresses = this.addresses.data;
    const mask = slots.length - 1;
    for (let index = 0; index < count; index++) scratch[index] = slots[((hashes[index] << 1) & mask) + 1];
    let found = 0;
    for (let index = 0; index < count; index++) {
      let slot = (hashes[index] << 1) & mask;
      while (slots[slot] !== hashes[index] && slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      if (slots[slot + 1] !== 0) scratch[found++] = slots[slot + 1] - 1;
    }
    for (let index = 0; index < found; index++) scratch[index] = addresses[scratch[index]];
    for (let index = 0; index < found; index++) {
      const page = pages[scratch[index] >>> PAGE_BITS];
      const at = scratch[index] & (PAGE_WORDS - 1);
      scratch[index] = page[at] ^ page[(at + 12) & (PAGE_WORDS - 1)];
    }
  }

  private load(text: string): StringBatch {
    const { single } = this;
    single.truncate(0);
    single.reserve(3 * text.length + 4);
    const { bytes } = single;
    let seen = text.length <= SHORT_TEXT ? 0 : 0x80;
    for (let i = 0; i < text.length && seen < 0x80; i++) seen |= bytes[i] = text.charCodeAt(i);
    single.at = seen < 0x80 ? text.length : encoder.encodeInto(text, bytes).written;
    single.endString();
    return single;
  }

  private internAt(batch: Strings, index: number): number {
    const slot = this.slotOf(batch, index);
    const known = this.slots[slot + 1];
    return known !== 0 ? known - 1 : this.add(batch, index, slot);
  }

  private slotOf(batch: Strings, index: number): number {
    const { slots } = this;
    const hash = batch.hashes[index];
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0 || (slots[slot] === hash && this.isEqual(slots[slot + 1] - 1, batch, index)))
        return slot;
    }
  }

  private isEqual(id: number, { words, starts, lengths }: Strings, index: number): boolean {
    const address = this.addresses.data[id];
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    const header = page[at];
    if ((header >= 0 ? header : ~header & 0xffff) !== lengths[index]) return false;
    const shared = header >= 0 ? 0 : ~header >>> 16;
    const start = starts[index];
    const end = starts[index + 1];
    const shift = at + (header >= 0 ? 1 : 2) - shared - start;
    for (let i = start + shared; i < end; i++) if (page[i + shift] !== words[i]) return false;
    return shared === 0 || this.sharedWith(page[at + 1], words, start, shared) === shared;
  }

  /** How many words from `start` on are like the whole string at that address. */
  private sharedWith(address: number, words: Int32Array, start: number, most: number): number {
    const page = this.pages[address >>> PAGE_BITS];
    const at = address & (PAGE_WORDS - 1);
    const limit = Math.min(most, page[at] >>> 2);
    let shared = 0;
    while (shared < limit && page[at + 1 + shared] === words[start + shared]) shared++;
    return shared;
  }

  private add({ words, starts, lengths, hashes }: Strings, index: number, slot: number): number {
    const id = this.size;
    const start = starts[index];
    const count = starts[index + 1] - start;
    let shared = 0;
    let anchor = 0;
    if (count >= LEAST_SHARING_WORDS && count <= MOST_SHARING_WORDS) {
      const place = hashOf(words, start, start + (count >> 1), 0) & (ANCHORS - 1);
      anchor = this.anchors[place] === 0 ? 0 : this.addresses.data[this.anchors[place] - 1];
      shared = this.anchors[place] === 0 ? 0 : this.sharedWith(anchor, words, start, count);
      if (shared < count >> 1) {
        shared = 0;
        this.anchors[place] = id + 1;
      }
    }
    const size = shared === 0 ? 1 + count : 2 + count - shared;
    if (this.usedWords + size > this.pages[this.pages.length - 1].length) this.makeRoom(size);
    const page = this.pages[this.pages.length - 1];
    let at = this.usedWords;
    page[at++] = shared === 0 ? lengths[index] : ~((shared << 16) | lengths[index]);
    if (shared > 0) page[at++] = anchor;
    for (let i = shared; i < count; i++) page[at++] = words[start + i];
    this.addresses.push((this.pages.length - 1) * PAGE_WORDS + this.usedWords);
    this.usedWords = at;
    this.slots[slot] = hashes[index];
    this.slots[slot + 1] = id + 1;
    if (id > this.slots.length * 0.35) this.grow();
    return id;
  }

  private makeRoom(words: number): void {
    const { pages } = this;
    while (pages[0].length < Math.min(PAGE_WORDS, this.usedWords + words)) {
      const grown = new Int32Array(4 * pages[0].length);
      grown.set(pages[0]);
      pages[0] = grown;
    }
    if (this.usedWords + words <= PAGE_WORDS) return;
    pages.push(new Int32Array(Math.max(PAGE_WORDS, words)));
    this.usedWords = 0;
  }

  private grow(): void {
    const old = this.slots;
    const slots = allocateInts(old.length * 2);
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
