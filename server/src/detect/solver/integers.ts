/** The values at these indices. */
export function pick(values: Int32Array, ids: Int32Array, picked: Int32Array = new Int32Array(ids.length)): Int32Array {
  for (let at = 0; at < ids.length; at++) picked[at] = values[ids[at]];
  return picked;
}

/** 0, 1, ..., count - 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let at = 0; at < count; at++) all[at] = at;
  return all;
}

/** Without a branch, for loops in which the processor could not foresee it. */
export function atLeastZero(value: number): number {
  return value & ~(value >> 31);
}

/** Scrambles two integers into 32 well-mixed bits. */
export function mix(a: number, b: number): number {
  let bits = Math.imul(a, 0x9e3779b1) + b;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
