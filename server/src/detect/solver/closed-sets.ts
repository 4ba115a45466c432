import type { Work } from '../../base/work';
import type { CandidateList } from './candidates';
import { IntList } from './int-list';
import type { Meter } from './meter';
import type { Problem } from './problem';

/** Offers every closed set that holds a type and two rows or more (LCM). Returns false if it ran out of steps. */
export function* listClosedSets(problem: Problem, list: CandidateList, meter: Meter, steps: number): Work<boolean> {
  const { itemCount, isType, rowStart, items, weight } = problem;
  const limit = meter.steps + steps;
  const count = new Int32Array(itemCount);
  for (const item of items) count[item]++;
  const order = Int32Array.from(count.keys()).sort((a, b) => isType[b] - isType[a] || count[a] - count[b] || a - b);
  const rank = new Int32Array(itemCount);
  order.forEach((item, at) => (rank[item] = at));
  count.fill(0);
  const rows = new IntList();
  for (let row = 0; row < weight.length; row++) rows.push(row);
  const pending: [from: number, to: number, core: number, before: number][] = [[0, weight.length, -1, 0]];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const [from, to, core, before] = node;
    const seen: number[] = [];
    let scanned = 0;
    for (let at = from; at < to; at++) {
      const row = rows.data[at];
      scanned += rowStart[row + 1] - rowStart[row];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (count[items[k]]++ === 0) seen.push(items[k]);
    }
    const closure = core < 0 ? [] : seen.filter((item) => count[item] === to - from);
    const isNew = closure.filter((item) => rank[item] < core).length === before;
    if (isNew) list.offer(closure.length, rows.data, from, to);
    rows.length = to;
    for (const item of seen) {
      const support = count[item];
      count[item] = 0;
      if (!isNew || support < 2 || rank[item] <= core || (core < 0 ? !isType[item] : support === to - from)) continue;
      rows.reserve(support);
      count[item] = rows.length;
      rows.length += support;
      pending.push([count[item], rows.length, rank[item], closure.filter((it) => rank[it] < rank[item]).length]);
    }
    for (let at = from; isNew && at < to; at++) {
      const row = rows.data[at];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (count[items[k]]) rows.data[count[items[k]]++] = row;
    }
    for (const item of seen) count[item] = 0;
    if (meter.tick(2 * scanned)) yield;
    if (meter.steps > limit) return false;
  }
  return true;
}
