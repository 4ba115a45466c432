// A thread that works on files, and the main thread's handle on it.
import { setFlagsFromString } from 'node:v8';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { Progress } from '../../base/work';
import { closeGate, type Gate, newGate, useGate } from '../io/gate';
import { type Item, type Outcome, perform, type Task } from './task';
import { Turns } from './turns';

interface Setup {
  task: Task;
  gate: Gate;
}

interface Request {
  id: number;
  item: Item;
}

type Reply = { id: number; progress: Progress } | { id: number; outcome: Outcome };

const PROGRESS_MILLISECONDS = 100;
/** V8 counts three of these as the young generation. With less, much of a small file's graph is still live when one is full. */
const SEMI_SPACE_MEGABYTES = 16;
/** V8 would let the garbage of finished files grow to several times what is live. With less, it marks without a pause. */
const HEAP_GROWTH_PERCENT = 100;

export function isFileThread(): boolean {
  return (workerData as Partial<Setup> | null)?.gate !== undefined;
}

export function workOnFiles(): void {
  const { task, gate } = workerData as Setup;
  useGate(gate);
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  const turns = new Turns();
  parentPort?.on('message', async ({ id, item }: Request) => {
    const outcome = await turns.take((beforeCommit) => {
      let lastReply = performance.now();
      const showProgress = (progress: Progress): void => {
        if (performance.now() - lastReply < PROGRESS_MILLISECONDS) return;
        lastReply = performance.now();
        reply({ id, progress });
      };
      return perform(task, item, { showProgress, beforeCommit });
    });
    reply({ id, outcome });
  });
}

export class FileThread {
  /** Set when the thread has ended, perhaps for lack of memory. */
  isGone = false;
  private readonly gate = newGate();
  private readonly worker: Worker;
  private readonly open = new Map<number, { finish(outcome?: Outcome): void; onProgress(progress: Progress): void }>();
  private lastId = 0;

  constructor(task: Task) {
    // These hold for threads that start from now on, and keep their memory level from the first files on.
    setFlagsFromString(`--min-semi-space-size=${SEMI_SPACE_MEGABYTES}`);
    setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
    // The command line's own bundle, whose main.ts sends this thread to `workOnFiles`.
    this.worker = new Worker(__filename, {
      workerData: { task, gate: this.gate } satisfies Setup,
      resourceLimits: { maxYoungGenerationSizeMb: 3 * SEMI_SPACE_MEGABYTES },
    });
    this.worker.on('message', (reply: Reply) => {
      if ('progress' in reply) return this.open.get(reply.id)?.onProgress(reply.progress);
      this.open.get(reply.id)?.finish(reply.outcome);
      this.open.delete(reply.id);
    });
    // Its files are done again by the main thread, which meets the same trouble if there is any, and reports it.
    this.worker.on('error', () => undefined);
    this.worker.on('exit', () => {
      this.isGone = true;
      for (const { finish } of this.open.values()) finish();
    });
  }

  /** Undefined if the thread ends first. */
  perform({ path, output }: Item, onProgress: (progress: Progress) => void): Promise<Outcome | undefined> {
    const id = ++this.lastId;
    this.worker.postMessage({ id, item: { path, output } } satisfies Request);
    return new Promise((finish) => this.open.set(id, { finish, onProgress }));
  }

  /** From now on, it changes no file. */
  halt(): void {
    if (!this.isGone) closeGate(this.gate);
  }

  async close(): Promise<void> {
    this.halt();
    await this.worker.terminate();
  }
}
