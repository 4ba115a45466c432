// Spreads files over threads, and hands back their outcomes in the order of the files.
import { EXIT_BAD_INPUT } from '../failure';
import { clearProgress } from '../progress';
import { Crew, type JobFile, weightOf } from './crew';
import { JobProgress } from './progress';
import { type Outcome, perform, type Task } from './task';

/** Outcomes wait for those of earlier files. With this much of them waiting, no later file is started. */
const MAX_WAITING_BYTES = 16 << 20;
const BYTES_PER_OUTCOME = 4096;
/** A file with more than this part of a thread's work starts first, or the job might end with it alone. */
const TELLING_SHARE = 1 / 4;

/** @param threads By default, as many as pay. */
export async function* outcomesOf(
  task: Task,
  files: JobFile[],
  threads?: number,
): AsyncGenerator<{ file: JobFile; outcome: Outcome }> {
  const schedule = new Schedule(task, files, threads);
  try {
    for (const file of files) yield { file, outcome: await schedule.outcomeOf(file) };
  } finally {
    clearProgress();
    await schedule.crew.dismiss();
  }
}

class Schedule {
  readonly crew: Crew;
  private readonly progress: JobProgress;
  /** The last is to start first. */
  private readonly queue: JobFile[];
  private readonly running = new Set<JobFile>();
  private readonly waiting = new Map<JobFile, Outcome>();
  private waitingBytes = 0;
  private wake = (): void => undefined;

  constructor(
    private readonly task: Task,
    files: JobFile[],
    threads?: number,
  ) {
    const readable = files.filter(({ problem }) => problem === undefined);
    this.crew = new Crew(task, readable, threads);
    this.progress = new JobProgress(readable);
    const threshold = (TELLING_SHARE * readable.reduce((sum, file) => sum + weightOf(file), 0)) / this.crew.size;
    const priority = (file: JobFile): number => (weightOf(file) > threshold ? weightOf(file) : 0);
    this.queue = readable.toSorted((a, b) => priority(b) - priority(a)).reverse();
  }

  async outcomeOf(file: JobFile): Promise<Outcome> {
    if (file.problem !== undefined) return { messages: [file.problem], exitCode: EXIT_BAD_INPUT };
    while (!this.waiting.has(file)) {
      this.startMore();
      if (this.running.size === 0) break;
      await this.nextFinish();
    }
    const outcome = this.waiting.get(file);
    if (!outcome) return this.alone(file);
    this.waiting.delete(file);
    this.waitingBytes -= bytesOf(outcome);
    if (!outcome.wasCrowded) {
      if (this.waitingBytes < MAX_WAITING_BYTES) this.startMore();
      return outcome;
    }
    while (this.running.size > 0) await this.nextFinish();
    await this.crew.dismiss();
    const second = await this.alone(file);
    if (second.result) this.crew.size >>= 1;
    return second;
  }

  private startMore(): void {
    const { crew, queue, running, progress } = this;
    while (crew.size > 0 && queue.length > 0 && (this.waitingBytes < MAX_WAITING_BYTES || running.size === 0)) {
      const file = queue[queue.length - 1];
      const started = crew.start(file, (step) => progress.advance(file, step));
      if (!started) return;
      queue.pop();
      running.add(file);
      void started.then((outcome) => {
        running.delete(file);
        this.waiting.set(file, outcome);
        this.waitingBytes += bytesOf(outcome);
        if (!outcome.wasCrowded) progress.finish(file);
        this.wake();
      });
    }
  }

  private nextFinish(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** In the main thread, as if it were the only file. */
  private async alone(file: JobFile): Promise<Outcome> {
    const outcome = await perform(this.task, file, { showProgress: (step) => this.progress.advance(file, step) });
    this.progress.finish(file);
    return outcome;
  }
}

function bytesOf({ messages, result }: Outcome): number {
  const parts = [...messages, ...(result?.mapping ?? [])];
  return parts.reduce((sum, { length }) => sum + length, BYTES_PER_OUTCOME);
}
