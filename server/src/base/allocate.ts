export type Numbers = Int32Array | Uint32Array | Float64Array | Uint8Array;

export interface NumbersType<T extends Numbers> {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const LARGE_BYTES = 1 << 22;
/** The C library maps a block of this size afresh. A smaller one it may take from its heap, zero, and never give back. */
const MAPPED_BYTES = 1 << 25;

/** V8 keeps smaller arrays on its heap. For others it asks the C library, which costs ten times as much as a view. */
const [LEAST_POOLED_BYTES, MOST_POOLED_BYTES] = [65, 1 << 12];
const POOL_BYTES = 1 << 15;

let pool = new ArrayBuffer(0);
let pooled = POOL_BYTES;

/** At least so many zeros. Of a large array only the pages written to take memory, and only until it is collected. A small one may share its buffer. */
export function allocateAtLeast<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  const size = Type.BYTES_PER_ELEMENT;
  if (length * size >= LEAST_POOLED_BYTES && length * size <= MOST_POOLED_BYTES) return fromPool(Type, length);
  return new Type(length * size >= LARGE_BYTES ? Math.max(length, MAPPED_BYTES / size) : length);
}

/** For an array that grows with the graph. See `allocateAtLeast`. */
export function allocateInts(length: number): Int32Array<ArrayBuffer> {
  return exactly(allocateAtLeast<Int32Array<ArrayBuffer>>(Int32Array, length), length);
}

export function allocateBytes(length: number): Uint8Array<ArrayBuffer> {
  return exactly(allocateAtLeast<Uint8Array<ArrayBuffer>>(Uint8Array, length), length);
}

function fromPool<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  const bytes = (length * Type.BYTES_PER_ELEMENT + 7) & ~7;
  if (pooled + bytes > POOL_BYTES) {
    pool = new ArrayBuffer(POOL_BYTES);
    pooled = 0;
  }
  pooled += bytes;
  return new Type(pool, pooled - bytes, length);
}

function exactly<T extends Numbers>(array: T, length: number): T {
  return array.length === length ? array : (array.subarray(0, length) as T);
}
