import { allocateAtLeast, type Numbers, type NumbersType } from './allocate';
import { firstWhere } from './sort';

/** Below this length, allocating costs more than the room that is left unused. */
const SHORT = 1 << 12;

/**
 * A growable typed array. Zeros are never written to its unused tail, so a column that stays zero
 * (the graphs of a Turtle file) takes address space but no memory.
 */
export class Column<T extends Numbers = Int32Array> {
  data: T;
  length = 0;
  /** Whether nothing but zeros was ever put in. On some systems even reading a page makes it take memory. */
  isBlank = true;

  constructor(private readonly Type: NumbersType<T>) {
    this.data = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    if (value !== 0) this.set(this.length, value);
    this.length++;
  }

  /** As `data[index]`, but it leaves the pages of a blank column alone. */
  get(index: number): number {
    return this.isBlank && index >= 0 && index < this.length ? 0 : this.data[index];
  }

  set(index: number, value: number): void {
    this.data[index] = value;
    this.isBlank = false;
  }

  /** -1 if the value, which is not zero, does not occur from there on. */
  indexOf(value: number, from = 0): number {
    return this.isBlank ? -1 : this.view().indexOf(value, from);
  }

  grow(): void {
    this.reserve(Math.ceil(this.length * (this.length < SHORT ? 4 : 1.5)));
  }

  reserve(capacity: number): void {
    if (capacity <= this.data.length) return;
    const grown = allocateAtLeast(this.Type, capacity);
    // A view of a new array would move it off the heap first.
    grown.set(this.length === this.data.length ? this.data : this.view());
    this.data = grown;
  }

  truncate(length: number): void {
    for (let i = length; i < this.length; i++) if (this.data[i] !== 0) this.data[i] = 0;
    this.length = length;
  }

  /** The value before `index`, in a column that starts from zero. */
  before(index: number): number {
    return index === 0 ? 0 : this.get(index - 1);
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }

  /** Puts `values` in the place of the range from `start` to `end`. */
  splice(start: number, end: number, values: Column<T>): void {
    const length = this.length - (end - start) + values.length;
    if (length > this.data.length) this.reserve(Math.ceil(length * 1.25));
    this.data.copyWithin(start + values.length, end, this.length);
    this.data.set(values.view(), start);
    this.isBlank &&= values.isBlank;
    this.truncate(length);
  }

  add(delta: number, start: number, end = this.length): void {
    if (delta !== 0) for (let i = start; i < end; i++) this.set(i, this.data[i] + delta);
  }

  /** In an ascending column, the first index whose value exceeds `value`; else the length. */
  firstAbove(value: number): number {
    return firstWhere(this.length, (index) => this.data[index] > value);
  }
}

export function intColumn(): Column {
  return new Column<Int32Array>(Int32Array);
}
