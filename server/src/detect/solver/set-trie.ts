import { IntList } from '../../base/int-list';
import type { Work } from '../../base/work';
import { mix } from './integers';
import type { Meter } from './meter';
import { NONE, type Problem } from './problem';

/** Per row, the index of the largest of `sets` that it contains, or NONE. Sets under two items earn nothing. */
export function* assignToLargest(problem: Problem, sets: Int32Array[], meter: Meter): Work<Int32Array> {
  const { items, rowStart, weight } = problem;
  const assignment = new Int32Array(weight.length).fill(NONE);
  if (sets.length === 0) return assignment;
  const trie = new SetTrie(meter);
  for (let index = 0; index < sets.length; index++) {
    trie.add(sets[index], index);
    if (meter.tick(1)) yield;
  }
  for (let row = 0; row < assignment.length; row++) {
    assignment[row] = trie.largestWithin(items, rowStart[row], rowStart[row + 1]);
    if (meter.tick(1)) yield;
  }
  return assignment;
}

// The fields of a node, which is known by its offset.
const PARENT = 0;
const ITEM = 1;
const LAST_CHILD_ITEM = 2;
const SET = 3;
const FIELDS = 4;
const ROOT = 0;
const PROBE_STEPS = 10;

/** Ascending item sets, each with an index. The edges of the trie are in one hash table. */
class SetTrie {
  private readonly nodes = new IntList();
  /** Nodes by parent and item. ROOT marks a free slot. */
  private slots = new Int32Array(16);
  private readonly pending = new IntList();

  constructor(private readonly meter: Meter) {
    this.addNode(NONE, NONE);
  }

  add(items: Int32Array, index: number): void {
    const { nodes } = this;
    let node = ROOT;
    for (let at = 0; at < items.length; at++) {
      if (2 * nodes.length > FIELDS * this.slots.length) this.grow();
      const slot = this.slotOf(node, items[at]);
      if (this.slots[slot] === ROOT) this.slots[slot] = this.addNode(node, items[at]);
      nodes.data[node + LAST_CHILD_ITEM] = Math.max(nodes.data[node + LAST_CHILD_ITEM], items[at]);
      node = this.slots[slot];
    }
    if (nodes.data[node + SET] === NONE) nodes.data[node + SET] = index;
  }

  /** The index of the largest set of two or more within `items[from..to)`, or NONE. */
  largestWithin(items: Int32Array, from: number, to: number): number {
    const { pending, slots } = this;
    const nodes = this.nodes.data;
    let largest = NONE;
    let largestSize = 1;
    this.postpone(ROOT, 0, from);
    while (pending.length > 0) {
      let at = pending.pop();
      const size = pending.pop();
      const node = pending.pop();
      if (size > largestSize && nodes[node + SET] !== NONE) {
        largest = nodes[node + SET];
        largestSize = size;
      }
      for (; at < to && size + to - at > largestSize && items[at] <= nodes[node + LAST_CHILD_ITEM]; at++) {
        const child = slots[this.slotOf(node, items[at])];
        if (child !== ROOT) this.postpone(child, size + 1, at + 1);
      }
    }
    return largest;
  }

  private postpone(node: number, size: number, nextItemAt: number): void {
    this.pending.push(node);
    this.pending.push(size);
    this.pending.push(nextItemAt);
  }

  private addNode(parent: number, item: number): number {
    const { nodes } = this;
    nodes.push(parent);
    nodes.push(item);
    nodes.push(NONE);
    nodes.push(NONE);
    return nodes.length - FIELDS;
  }

  private slotOf(parent: number, item: number): number {
    const { slots } = this;
    const nodes = this.nodes.data;
    this.meter.steps += PROBE_STEPS;
    for (let slot = mix(parent, item) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const node = slots[slot];
      if (node === ROOT || (nodes[node + PARENT] === parent && nodes[node + ITEM] === item)) return slot;
    }
  }

  private grow(): void {
    const { data, length } = this.nodes;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let node = FIELDS; node < length; node += FIELDS) {
      this.slots[this.slotOf(data[node + PARENT], data[node + ITEM])] = node;
    }
  }
}
