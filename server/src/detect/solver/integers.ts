export interface Grouping {
  /** Indices, by ascending key and then by ascending index. */
  order: Int32Array;
  /** The indices with key k are `order[start[k]..start[k + 1])`. */
  start: Int32Array;
}

/** A counting sort. Indices with a negative key are left out. */
export function sortByKey(keys: Int32Array): Grouping {
  const start = endsOfGroups(keys, highest(keys) + 1);
  const grouping = { order: new Int32Array(start[start.length - 1]), start };
  const { order } = grouping;
  for (let at = keys.length - 1; at >= 0; at--) if (keys[at] >= 0) order[--start[keys[at]]] = at;
  return grouping;
}

/** For each key below `keyCount`, and once more for the last, how many keys from 0 up to it there are. */
export function endsOfGroups(keys: Int32Array, keyCount: number): Int32Array {
  const ends = tally(keys, keyCount + 1);
  for (let key = 0; key < keyCount; key++) ends[key + 1] += ends[key];
  return ends;
}

function tally(keys: Int32Array, keyCount: number): Int32Array {
  const counts = new Int32Array(keyCount);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) counts[keys[at]]++;
  return counts;
}

/** At least -1. */
export function highest(values: Int32Array): number {
  let most = -1;
  for (let at = 0; at < values.length; at++) if (values[at] > most) most = values[at];
  return most;
}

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

/** Scrambles two integers into 32 well-mixed bits. */
export function mix(a: number, b: number): number {
  let bits = Math.imul(a, 0x9e3779b1) + b;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
