const STEPS_PER_PAUSE = 400_000;

/** Counts steps of work. Bounds and pauses go by it, not by the clock, so that results are reproducible. */
export class Meter {
  steps = 0;
  private nextPause = STEPS_PER_PAUSE;

  /** Adds steps, and tells whether it is time to yield. */
  tick(steps: number): boolean {
    this.steps += steps;
    if (this.steps < this.nextPause) return false;
    this.nextPause = this.steps + STEPS_PER_PAUSE;
    return true;
  }
}
