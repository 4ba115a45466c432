import { Cancelled, type RunOptions, type Work } from '../base/work';

/** Calls back in a later turn of the event loop. */
export type Defer = (resume: () => void) => void;

const SLICE_MILLISECONDS = 4;

/**
 * Runs all long work of the server, one slice in each turn of the event loop. A message takes several
 * turns to arrive and to leave, so its delay must not grow with the number of things that are running.
 */
export class Scheduler {
  private lastTurn = Promise.resolve();

  constructor(private readonly defer: Defer) {}

  /** The first slice runs at once. Rejects with `Cancelled`. */
  async run<T>(work: Work<T>, { isCancelled, onProgress }: RunOptions = {}): Promise<T> {
    for (;;) {
      if (isCancelled?.()) throw new Cancelled();
      const deadline = performance.now() + SLICE_MILLISECONDS;
      do {
        const step = work.next();
        if (step.done) return step.value;
        if (step.value) onProgress?.(step.value);
      } while (performance.now() < deadline);
      await this.nextTurn();
    }
  }

  nextTurn(): Promise<void> {
    return (this.lastTurn = this.lastTurn.then(() => new Promise((resume) => this.defer(resume))));
  }
}
