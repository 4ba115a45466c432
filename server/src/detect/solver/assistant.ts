import type { Work } from '../../base/work';
import type { Problem, Solution } from './problem';

/** Solves problems on another thread. It is only ever a help: what it has not solved in time, the caller solves. */
export interface Assistant {
  /** Whether it would take this problem now. */
  wants(problem: Problem): boolean;
  take(problem: Problem, seed: Int32Array[]): Errand;
  /** Nothing more will be asked. */
  dismiss(): void;
}

/** A problem that an assistant has taken. */
export interface Errand {
  /** Undefined until there is one. */
  solution(): Solution | undefined;
  /** Takes the problem back, unless the assistant has begun it. */
  withdraw(): boolean;
}

/** What the options of a face with threads may have besides. It has no effect on the plan. */
export interface Assistance {
  /** Asked when a graph of so many triples proves hard. */
  hireAssistant?: (triples: number) => Assistant | undefined;
}

/** The assistant's solution or our own, whichever is ready first. They are equal. */
export function* firstSolution(errand: Errand | undefined, own: Work<Solution>): Work<Solution> {
  for (;;) {
    const solution = errand?.solution();
    if (solution) return solution;
    const step = own.next();
    if (step.done) return step.value;
    yield;
  }
}
