import { allocateInts } from './allocate';
import { intColumn } from './column';

const KEPT_SLOTS = 32;
const NO_INDEX = new Int32Array(0);

/** Numbers pairs of integers from 0, in order of first appearance. Unlike a Map it has no size limit. */
export class PairTable {
  readonly first = intColumn();
  readonly second = intColumn();
  /** Open addressing; a slot holds an id plus one. */
  private slots = new Int32Array(16);
  private hashed = 0;
  /** By second number, the id plus one of the first pair that has it. Only the later ones are hashed. */
  private readonly bySecond: Int32Array;

  /** @param secondLimit Worth giving where most second numbers below it come with one first number, as terms do. */
  constructor(secondLimit = 0) {
    this.bySecond = secondLimit > 0 ? allocateInts(secondLimit) : NO_INDEX;
  }

  get size(): number {
    return this.first.length;
  }

  /** The pair's id, or -1. */
  find(first: number, second: number): number {
    if (second >= 0 && second < this.bySecond.length) {
      const id = this.bySecond[second] - 1;
      if (id < 0 || this.first.get(id) === first) return id;
    }
    return this.slots[this.slotOf(first, second)] - 1;
  }

  intern(first: number, second: number): number {
    const { bySecond } = this;
    if (second >= 0 && second < bySecond.length) {
      const id = bySecond[second] - 1;
      if (id < 0) return (bySecond[second] = this.add(first, second)) - 1;
      if (this.first.get(id) === first) return id;
    }
    const slot = this.slotOf(first, second);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.slots[slot] = this.add(first, second);
    if (++this.hashed > this.slots.length * 0.6) this.grow();
    return this.size - 1;
  }

  clear(): void {
    if (this.bySecond.length > 0) this.bySecond.fill(0);
    this.hashed = 0;
    this.first.truncate(0);
    this.second.truncate(0);
    if (this.slots.length > KEPT_SLOTS) this.slots = new Int32Array(KEPT_SLOTS);
    else for (let slot = 0; slot < this.slots.length; slot++) this.slots[slot] = 0;
  }

  /** Returns the id plus one. */
  private add(first: number, second: number): number {
    this.first.push(first);
    this.second.push(second);
    return this.size;
  }

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      if (id < 0 || (this.second.data[id] === second && this.first.data[id] === first)) return slot;
    }
  }

  private grow(): void {
    this.slots = allocateInts(this.slots.length * 2);
    const { bySecond } = this;
    for (let id = 0; id < this.size; id++) {
      const second = this.second.data[id];
      const isIndexed = second >= 0 && second < bySecond.length && bySecond[second] === id + 1;
      if (!isIndexed) this.slots[this.slotOf(this.first.data[id], second)] = id + 1;
    }
  }
}

/** Numbers sequences of integers, as paths in a trie. The numbers have gaps. */
export class Sequences {
  static readonly EMPTY = -1;
  private readonly steps = new PairTable();

  /** The sequence that has one more value. */
  extended(sequence: number, value: number): number {
    return this.steps.intern(sequence, value);
  }

  idOf(values: readonly number[]): number {
    let sequence: number = Sequences.EMPTY;
    for (const value of values) sequence = this.extended(sequence, value);
    return sequence;
  }
}
