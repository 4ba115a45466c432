import { allocateInts } from './allocate';

/** A growable Int32Array for scratch work. Unlike a `Column`, it is emptied or cut by setting `length`. */
export class IntList {
  data: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pop(): number {
    return this.data[--this.length];
  }

  /** Makes room for `count` more values, which may replace `data`. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const grown = allocateInts(Math.max(this.length + count, this.data.length * 2));
    grown.set(this.data);
    this.data = grown;
  }

  /** For keeping. Of a short list it costs less than a view. */
  copy(): Int32Array {
    return this.data.slice(0, this.length);
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
