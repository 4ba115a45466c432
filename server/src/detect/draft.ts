import { allocateBytes, allocateInts } from '../base/allocate';
import { Buckets } from '../base/buckets';
import { compareText, firstWhere } from '../base/sort';
import type { Surrogate } from '../graph/graph';
import { isGenericClass } from '../graph/naming';
import { untypedClassOf } from '../graph/untyped';
import type { TermId } from '../syntax/terms/terms';
import { type Candidates, SlotState } from './candidates';
import { type Group, type Plan, savingOf } from './plan';

/** What one surrogate holds. */
export interface ItemSet {
  /** Ascending. */
  items: Int32Array;
  existing?: Surrogate;
  /** The class to count it under, where the strategy went by class. */
  class?: TermId;
}

const BLOCK_WORDS = 1024;

interface ClassRank {
  isGeneric: number;
  size: number;
  iri: string;
}

/** A plan in the making: which row gets which set. */
export class Draft {
  saved = 0;
  cutShort = false;
  sets: ItemSet[] = [];
  formula1 = new Map<TermId, number>();
  /** Each row's set plus one; 0 while the row is free. */
  readonly assigned: Int32Array;
  readonly states: Uint8Array;
  private setsByItems = new Map<string, number>();
  private readonly untypedClasses = new Map<string, TermId>();

  private constructor(readonly candidates: Candidates) {
    this.assigned = allocateInts(candidates.rowCount);
    this.states = allocateBytes(candidates.items.length);
    copyMarks(candidates.states, this.states);
  }

  /** A draft that has the file's own surrogates and no members. */
  static of(candidates: Candidates): Draft {
    const draft = new Draft(candidates);
    for (const existing of candidates.graph.surrogates) {
      const items = candidates.itemsOf(existing);
      if (items) draft.open({ items, existing });
    }
    return draft;
  }

  copy(): Draft {
    const copy = new Draft(this.candidates);
    copy.saved = this.saved;
    copy.sets = [...this.sets];
    copy.setsByItems = new Map(this.setsByItems);
    copyMarks(this.assigned, copy.assigned);
    copyMarks(this.states, copy.states);
    return copy;
  }

  /** The index of the set with these items, which is added if it is new. */
  open(set: ItemSet): number {
    const key = set.items.join();
    let index = this.setsByItems.get(key);
    if (index === undefined) {
      this.setsByItems.set(key, (index = this.sets.push(set) - 1));
      if (!set.existing) this.saved -= set.items.length;
    }
    return index;
  }

  assign(row: number, set: number): void {
    const { items } = this.sets[set];
    this.assigned[row] = set + 1;
    this.saved += items.length - 1;
    const { rowStart, twins } = this.candidates;
    if (twins.length === 0) return;
    for (let slot = rowStart.data[row]; slot < rowStart.data[row + 1]; slot++) {
      if (twins[slot] !== 0 && holds(items, this.candidates.items.data[slot]))
        this.states[twins[slot] - 1] = SlotState.Gone;
    }
  }

  /** Calls back with every anchor of every free row. */
  forEachAnchor(visit: (row: number, item: number) => void): void {
    const { candidates } = this;
    const starts = candidates.rowStart.data;
    const items = candidates.items.data;
    for (let row = 0; row < candidates.rowCount; row++) {
      if (this.assigned[row] !== 0) continue;
      for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
        if (candidates.isAnchor(items[slot]) && this.states[slot] === SlotState.Free) visit(row, items[slot]);
      }
    }
  }

  toPlan(): Plan {
    const { candidates } = this;
    const rows = new Buckets(candidates.rowCount, this.sets.length, (row) => this.assigned[row] - 1);
    const mostSpecific = this.classChooser();
    const groups: Group[] = [];
    this.sets.forEach((set, index) => {
      const members = rows.of(index);
      if (members.length === 0) return;
      members.forEach((row, at) => (members[at] = candidates.nodes.data[row]));
      groups.push({
        graph: candidates.graphOf(set.items[0]),
        class:
          set.class ?? (candidates.isUntyped(set.items[0]) ? this.untypedClass(set.items) : mostSpecific(set.items)),
        pairs: Array.from(set.items, (item) => candidates.pairOf(item)),
        members,
        existing: set.existing,
        saved: savingOf(members.length, set.items.length, !set.existing),
      });
    });
    groups.sort((a, b) => a.members[0] - b.members[0]);
    return { groups, saved: this.saved, formula1: this.formula1, cutShort: this.cutShort };
  }

  untypedClass(items: Int32Array): TermId {
    const { candidates } = this;
    const outgoing = [...items].filter((item) => candidates.isAnchor(item));
    const properties = outgoing.map((item) => candidates.propertyOf(item));
    const key = properties.join();
    const known = this.untypedClasses.get(key);
    const made =
      known ??
      untypedClassOf(
        candidates.graph.terms,
        properties.map((id) => candidates.describe(id).predicate),
      );
    this.untypedClasses.set(key, made);
    return made;
  }

  /** Of several types, the rarest tells the most about a group. */
  private classChooser(): (items: Int32Array) => TermId {
    const { candidates } = this;
    const { terms } = candidates.graph;
    const ranks = new Map<TermId, ClassRank>();
    let sizes: Map<TermId, number> | undefined;
    const rankOf = (term: TermId): ClassRank => {
      let rank = ranks.get(term);
      if (!rank) {
        const iri = terms.iriOf(term);
        const size = (sizes ??= classSizes(candidates)).get(term) ?? 0;
        ranks.set(term, (rank = { isGeneric: Number(isGenericClass(iri)), size, iri }));
      }
      return rank;
    };
    return (items) =>
      [...items]
        .filter((item) => candidates.isClass(item))
        .map((item) => candidates.objectOf(item))
        .reduce((first, second) => {
          const [a, b] = [rankOf(first), rankOf(second)];
          return (a.isGeneric - b.isGeneric || a.size - b.size || compareText(a.iri, b.iri)) < 0 ? first : second;
        });
  }
}

function classSizes(candidates: Candidates): Map<TermId, number> {
  const sizes = new Map<TermId, number>();
  const items = candidates.items.view();
  for (let slot = 0; slot < items.length; slot++) {
    if (!candidates.isClass(items[slot])) continue;
    const term = candidates.objectOf(items[slot]);
    sizes.set(term, (sizes.get(term) ?? 0) + 1);
  }
  return sizes;
}

/** Whether ascending items include this one. */
export function holds(items: Int32Array, item: number): boolean {
  return items[firstWhere(items.length, (index) => items[index] >= item)] === item;
}

/** Leaves blocks of zeros unwritten: untouched pages take no memory. */
function copyMarks(from: Int32Array | Uint8Array, to: Int32Array | Uint8Array): void {
  const words = new Int32Array(from.buffer, from.byteOffset, to.byteLength >> 2);
  const length = BLOCK_WORDS * (4 / to.BYTES_PER_ELEMENT);
  for (let start = 0, word = 0; start < to.length; start += length, word += BLOCK_WORDS) {
    const isLast = start + length >= to.length;
    if (isLast || !areZero(words, word, word + BLOCK_WORDS))
      to.set(from.subarray(start, Math.min(to.length, start + length)), start);
  }
}

function areZero(words: Int32Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (words[at] !== 0) return false;
  return true;
}
