import { fstatSync, readSync } from 'node:fs';
import { Column } from '../../base/column';
import { Refusal } from '../../base/refusal';
import type { Span, TextSource } from '../../base/text';
import type { Work } from '../../base/work';
import { detectEncoding, type Encoding, isUnfinished } from './encoding';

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
const CACHED_BLOCKS = 8;

/** A file's text, of any length. Only a few blocks of it are in memory at a time. */
export class FileText implements TextSource {
  readonly encoding: Encoding;
  readonly byteLength: number;
  private readonly byteEnds = new Column<Float64Array>(Float64Array);
  private readonly textEnds = new Column<Float64Array>(Float64Array);
  private readonly buffer = Buffer.allocUnsafe(BLOCK_BYTES);
  /** The last used first. Not a Map, whose discarded tables would keep old blocks from being collected young. */
  private readonly cache: Block[] = [];
  private current: Block = { start: 0, end: 0, text: '' };

  /** Call `scan` before use. */
  constructor(private readonly descriptor: number) {
    this.byteLength = fstatSync(descriptor).size;
    this.encoding = detectEncoding(this.read(0, Math.min(4, this.byteLength)));
  }

  static of({ descriptor, byteEnds, textEnds }: ScannedFile): FileText {
    const text = new FileText(descriptor);
    for (const end of byteEnds) text.byteEnds.push(end);
    for (const end of textEnds) text.textEnds.push(end);
    return text;
  }

  get scanned(): ScannedFile {
    return { descriptor: this.descriptor, byteEnds: this.byteEnds.view(), textEnds: this.textEnds.view() };
  }

  get length(): number {
    return this.textEnds.before(this.textEnds.length);
  }

  /** Checks the encoding, and notes where in the file each part of the text lies. On a refusal, the text ends at the bad byte. */
  *scan(): Work<void> {
    const { encoding, byteLength } = this;
    for (let position = 0; position < byteLength;) {
      let bytes = this.read(position, Math.min(byteLength, position + BLOCK_BYTES));
      if (position + bytes.length < byteLength) bytes = bytes.subarray(0, encoding.wholeLength(bytes));
      const invalid = encoding.firstInvalid(bytes);
      const valid = invalid < 0 ? bytes : bytes.subarray(0, invalid);
      this.byteEnds.push((position += valid.length));
      this.textEnds.push(this.length + encoding.lengthOf(valid));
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

  private load(offset: number): void {
    const { cache } = this;
    const cached = cache.findIndex(({ start, end }) => start <= offset && offset < end);
    this.current = cached < 0 ? this.decode(this.textEnds.firstAbove(offset)) : cache[cached];
    for (let at = cached < 0 ? Math.min(cache.length, CACHED_BLOCKS - 1) : cached; at > 0; at--)
      cache[at] = cache[at - 1];
    cache[0] = this.current;
  }

  private decode(block: number): Block {
    const [start, end] = [this.textEnds.before(block), this.textEnds.data[block]];
    const text = this.encoding.decode(this.read(this.byteEnds.before(block), this.byteEnds.data[block]));
    if (text.length !== end - start) throw changed();
    return { start, end, text };
  }

  private read(start: number, end: number): Buffer {
    if (readSync(this.descriptor, this.buffer, 0, end - start, start) < end - start) throw changed();
    return this.buffer.subarray(0, end - start);
  }
}

export function changed(): Refusal {
  return new Refusal('The file changed while it was being read. Nothing was written.');
}
