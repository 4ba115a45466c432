import { nextTurn } from '../../base/work';
import { COPIED_TOGETHER } from '../io/attributes';

/**
 * A thread computes on one file at a time, so that its graph dies young. Results then go to the disk in groups,
 * which share their waits, while the next files have their turns.
 */
export class Turns {
  private last: Promise<void> = Promise.resolve();
  private unfinished = 0;
  private readonly group: (() => void)[] = [];

  /** @param work May end its turn early, by `joinGroup`, which resolves when the group is complete. */
  async take<T>(work: (joinGroup: () => Promise<void>) => Promise<T>): Promise<T> {
    const previous = this.last;
    let startNext: (() => void) | undefined;
    this.last = new Promise((resolve) => (startNext = resolve));
    this.unfinished++;
    const endTurn = (): void => {
      if (!startNext) return;
      startNext();
      startNext = undefined;
      if (--this.unfinished === 0 || this.group.length === COPIED_TOGETHER) for (const go of this.group.splice(0)) go();
    };
    await previous;
    // Lets more files arrive, and earlier groups go on.
    await nextTurn();
    const joinGroup = (): Promise<void> =>
      new Promise((go) => {
        this.group.push(go);
        endTurn();
      });
    return work(joinGroup).finally(endTurn);
  }
}
