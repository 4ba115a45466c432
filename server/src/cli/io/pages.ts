import { Column } from '../../base/column';
import type { Encoding } from './encoding';

/** The least that can be read. A rewrite looks up single statements all over a file whose subjects are scattered. */
export const PAGE_BYTES = 1 << 12;

/** Where in a file each part of its text lies. */
export class Pages {
  readonly byteEnds = new Column<Float64Array>(Float64Array);
  readonly textEnds = new Column<Float64Array>(Float64Array);

  get textLength(): number {
    return this.textEnds.before(this.textEnds.length);
  }

  get byteLength(): number {
    return this.byteEnds.before(this.byteEnds.length);
  }

  /** @param bytes Whole, valid characters that follow those before. */
  add(bytes: Buffer, encoding: Encoding): void {
    const { byteLength, textLength } = this;
    const isOneByteEach = encoding.isOneByteEach(bytes);
    for (let start = 0; start < bytes.length;) {
      let end = Math.min(bytes.length, start + PAGE_BYTES);
      if (!isOneByteEach && end < bytes.length) end = start + encoding.wholeLength(bytes.subarray(start, end));
      this.textEnds.push(
        isOneByteEach ? textLength + end : this.textLength + encoding.lengthOf(bytes.subarray(start, end)),
      );
      this.byteEnds.push(byteLength + (start = end));
    }
  }
}
