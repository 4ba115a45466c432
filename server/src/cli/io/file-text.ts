import { fstatSync, readSync } from 'node:fs';
import { Refusal } from '../../base/refusal';
import type { Span, TextSource } from '../../base/text';
import type { Work } from '../../base/work';
import { detectEncoding, type Encoding, isUnfinished } from './encoding';
import { PAGE_BYTES, Pages } from './pages';

interface Block extends Span {
  text: string;
}

/** What another thread needs to read the same text. */
export interface ScannedFile {
  descriptor: number;
  byteEnds: Float64Array;
  textEnds: Float64Array;
}

const BLOCK_BYTES = 1 << 16;
const SHARED_PAGES = BLOCK_BYTES / PAGE_BYTES;
const CACHED_BLOCKS = 8;
/** A file that the cache could hold is decoded in one piece. */
const HELD_BYTES = CACHED_BLOCKS * BLOCK_BYTES;
/** Scratch for all files. */
const BUFFER = Buffer.allocUnsafe(HELD_BYTES);

/** A file's text, of any length. Only a few blocks of it are in memory at a time. */
export class FileText implements TextSource {
  readonly encoding: Encoding;
  readonly byteLength: number;
  /** The last used first. Not a Map, whose discarded tables would keep old blocks from being collected young. */
  private readonly cache: Block[] = [];
  private current: Block = { start: 0, end: 0, text: '' };

  /** @param pages Those of all the file, if its writer has noted them. Else call `scan` before use. */
  constructor(
    private readonly descriptor: number,
    encoding?: Encoding,
    private readonly pages = new Pages(),
  ) {
    this.byteLength = fstatSync(descriptor).size;
    this.encoding = encoding ?? this.detectEncoding();
  }

  static of({ descriptor, byteEnds, textEnds }: ScannedFile): FileText {
    const text = new FileText(descriptor);
    for (const end of byteEnds) text.pages.byteEnds.push(end);
    for (const end of textEnds) text.pages.textEnds.push(end);
    return text;
  }

  /** Whether `of` would decode it the same way. It knows only the encoding that the file shows. */
  get canBeShared(): boolean {
    return this.encoding === this.detectEncoding();
  }

  /** With larger pages, since it will be read in order. */
  get scanned(): ScannedFile {
    const coarse = (ends: Float64Array): Float64Array =>
      ends.filter((_, page) => (page + 1) % SHARED_PAGES === 0 || page === ends.length - 1);
    return {
      descriptor: this.descriptor,
      byteEnds: coarse(this.pages.byteEnds.view()),
      textEnds: coarse(this.pages.textEnds.view()),
    };
  }

  get length(): number {
    return this.pages.textLength;
  }

  /** Checks the encoding, and notes where in the file each part of the text lies. On a refusal, the text ends at the bad byte. */
  *scan(): Work<void> {
    const { encoding, byteLength } = this;
    for (let position = 0; position < byteLength;) {
      const bytes = this.readBlock(position);
      const invalid = encoding.firstInvalid(bytes);
      const valid = invalid < 0 ? bytes : bytes.subarray(0, invalid);
      this.pages.add(valid, encoding);
      position += valid.length;
      if (invalid >= 0) {
        const isCutShort =
          position + bytes.length - invalid === byteLength && isUnfinished(bytes.subarray(invalid), encoding);
        const byte = bytes[invalid].toString(16).toUpperCase().padStart(2, '0');
        throw new Refusal(
          isCutShort
            ? `The file ends in the middle of a ${encoding.name} character. Was it cut short?`
            : `The byte 0x${byte} is not valid ${encoding.name} here. If the file has another encoding, convert it to UTF-8.`,
          this.length,
        );
      }
      yield { phase: 'Checking the encoding', fraction: position / byteLength };
    }
  }

  slice(start: number, end: number): string {
    const { current } = this;
    if (start >= current.start && end <= current.end)
      return current.text.slice(start - current.start, end - current.start);
    let text = '';
    for (let at = start; at < end && at < this.length; at = this.current.end) {
      if (at < this.current.start || at >= this.current.end) this.load(at);
      text += this.current.text.slice(at - this.current.start, end - this.current.start);
    }
    return text;
  }

  /** Where in the file the character at this offset starts. */
  byteOffsetOf(offset: number): number {
    const { byteEnds, textEnds } = this.pages;
    const page = textEnds.firstAbove(offset);
    return byteEnds.before(page) + this.encoding.sizeOf(this.slice(textEnds.before(page), offset));
  }

  /** A block of whole characters from this byte on. Valid until the next read of any file. */
  bytesFrom(position: number): Buffer {
    const bytes = this.readBlock(position);
    if (this.encoding.firstInvalid(bytes) >= 0) throw changed();
    return bytes;
  }

  private detectEncoding(): Encoding {
    return detectEncoding(this.read(0, Math.min(4, this.byteLength)));
  }

  private load(offset: number): void {
    const { cache } = this;
    const cached = cache.findIndex(({ start, end }) => start <= offset && offset < end);
    this.current =
      cached < 0
        ? this.decode(this.byteLength <= HELD_BYTES ? 0 : this.pages.textEnds.firstAbove(offset))
        : cache[cached];
    for (let at = cached < 0 ? Math.min(cache.length, CACHED_BLOCKS - 1) : cached; at > 0; at--)
      cache[at] = cache[at - 1];
    cache[0] = this.current;
  }

  /** One page after a jump, and more and more while reading goes on in order. */
  private decode(page: number): Block {
    const { byteEnds, textEnds } = this.pages;
    const [start, position] = [textEnds.before(page), byteEnds.before(page)];
    const previous = this.cache.find(({ end }) => end === start);
    const wanted =
      this.byteLength <= HELD_BYTES ? HELD_BYTES : previous ? Math.min(BLOCK_BYTES, 8 * previous.text.length) : 0;
    const last = Math.max(page, byteEnds.firstAbove(position + wanted) - 1);
    const end = textEnds.data[last];
    const text = this.encoding.decode(this.read(position, byteEnds.data[last]));
    if (text.length !== end - start) throw changed();
    return { start, end, text };
  }

  private readBlock(position: number): Buffer {
    const bytes = this.read(position, Math.min(this.byteLength, position + BLOCK_BYTES));
    return position + bytes.length < this.byteLength ? bytes.subarray(0, this.encoding.wholeLength(bytes)) : bytes;
  }

  private read(start: number, end: number): Buffer {
    if (readSync(this.descriptor, BUFFER, 0, end - start, start) < end - start) throw changed();
    return BUFFER.subarray(0, end - start);
  }
}

export function changed(): Refusal {
  return new Refusal('The file changed while it was being read. Nothing was written.');
}
