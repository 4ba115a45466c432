/** A growable Int32Array. `data` is replaced when it grows. */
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

  /** Makes room for `count` more values. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const grown = new Int32Array(Math.max(this.length + count, this.data.length * 2));
    grown.set(this.data);
    this.data = grown;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

export interface Grouping {
  /** Indices, by ascending key and then by ascending index. */
  order: Int32Array;
  /** The indices with key k are `order[start[k]..start[k + 1])`. */
  start: Int32Array;
}

/** A counting sort. Indices with a negative key are left out. */
export function sortByKey(keys: Int32Array): Grouping {
  let keyCount = 0;
  for (let at = 0; at < keys.length; at++) if (keys[at] >= keyCount) keyCount = keys[at] + 1;
  const start = new Int32Array(keyCount + 1);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) start[keys[at]]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const order = new Int32Array(start[keyCount]);
  for (let at = keys.length - 1; at >= 0; at--) if (keys[at] >= 0) order[--start[keys[at]]] = at;
  return { order, start };
}

/** 0, 1, ..., count - 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let at = 0; at < count; at++) all[at] = at;
  return all;
}

/** Scrambles two integers into 32 well-mixed bits. */
export function mix(a: number, b: number): number {
  let bits = Math.imul(a, 0x9e3779b1) + b;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
