const STEPS_PER_PAUSE = 400_000;

/**
 * Counts steps of work. Bounds and pauses go by it, not by the clock, so that results are reproducible.
 *
 * V8 is slow to optimise generators, so inner loops are plain functions. They count their steps before
 * they loop: code after a long first loop has never run when V8 compiles it, and is thrown away again.
 */
export class Meter {
  steps = 0;
  private nextPause = STEPS_PER_PAUSE;

  /** Whether an inner loop should return to its generator. */
  get needsPause(): boolean {
    return this.steps >= this.nextPause;
  }

  /** Adds steps, and tells whether it is time to yield. */
  tick(steps = 0): boolean {
    this.steps += steps;
    if (!this.needsPause) return false;
    this.nextPause = this.steps + STEPS_PER_PAUSE;
    return true;
  }
}
