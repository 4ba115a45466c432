import type { Work } from '../base/work';
import type { Part, Parts } from './problems';
import { type Assistant, type Errand, firstSolution } from './solver/assistant';
import type { Solution } from './solver/problem';

export interface Solving {
  solve(part: Part): Work<Solution>;
  /** Undefined as long as no part has proved hard, and if there is no other thread. */
  hire?(): { assistant: Assistant; seedOf(part: Part): Int32Array[] } | undefined;
  /** Called in the order of the parts, which decides the numbers of their sets. */
  adopt(part: Part, solution: Solution): void;
}

interface Entry {
  part: Part;
  solution?: Solution;
  errand?: Errand;
}

/** Among so many parts, a small one will soon show whether they are hard. */
const MANY_PARTS = 32;
/** In row items. Until then, a larger part is put off, since an assistant could solve it meanwhile. */
const LARGE_PART = 10_000;

/** An assistant takes the parts in order, and this thread the largest that it has not begun. */
export function* solveParts(parts: Parts, { solve, hire, adopt }: Solving): Work<void> {
  const waiting: Entry[] = [];
  let help: ReturnType<NonNullable<Solving['hire']>>;
  const offer = (entry: Entry): boolean => {
    const { part } = entry;
    if (help?.assistant.wants(part.problem)) entry.errand = help.assistant.take(part.problem, help.seedOf(part));
    return entry.errand !== undefined;
  };
  let done = 0;
  try {
    for (let index = 0; index < parts.count; index++) {
      const part = yield* parts.build(index);
      if (part) {
        yield { phase: 'Detecting', fraction: done / parts.count };
        if (!help && (help = hire?.())) waiting.filter(isUnsolved).forEach(offer);
        const entry: Entry = { part };
        if (help ? offer(entry) : hire && parts.count >= MANY_PARTS && sizeOf(entry) >= LARGE_PART) {
          waiting.push(entry);
          continue;
        }
        entry.solution = yield* solve(part);
        if (waiting.length > 0) waiting.push(entry);
        else adopt(part, entry.solution);
      }
      done++;
    }
    for (const entry of waiting.filter(isUnsolved).sort((a, b) => sizeOf(b) - sizeOf(a))) {
      yield { phase: 'Detecting', fraction: done++ / parts.count };
      if (entry.errand?.withdraw() ?? true) entry.solution = yield* solve(entry.part);
    }
    for (const { part, solution, errand } of waiting)
      adopt(part, solution ?? (yield* firstSolution(errand, solve(part))));
  } finally {
    help?.assistant.dismiss();
  }
}

function isUnsolved({ solution }: Entry): boolean {
  return solution === undefined;
}

function sizeOf({ part }: Entry): number {
  return part.problem.items.length;
}
