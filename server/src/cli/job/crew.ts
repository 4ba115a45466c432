// Which thread gets a file, and how many files may be under way.
import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Progress } from '../../base/work';
import { compressionNamedBy } from '../io/compression';
import { removeOwnTemporaries } from '../io/leftovers';
import { memoryLimit } from '../memory';
import type { Source } from './sources';
import type { Item, Outcome, Task } from './task';
import { FileThread } from './thread';

export type JobFile = Source & Item & { place?: string };

const MEGABYTE = 1 << 20;
/** More would have the disk to wait for, and each takes its memory and its time to warm up. */
const MOST_THREADS_UNASKED = 8;
/** Fewer files and bytes than these are done before a thread has started. */
const WORTHWHILE = { files: 16, bytes: MEGABYTE };
const THREAD_BYTES = 100 * MEGABYTE;
/** A thread has this many places. While results wait for the disk, it works on the next files. */
const PLACES_PER_THREAD = 24;
/** A file takes a place for each so many bytes, lest one thread have much left when the others are done. */
const BYTES_PER_PLACE = MEGABYTE / 8;
/** A file of this size has its thread to itself. */
const LARGE_BYTES = 4 * MEGABYTE;
/** Both are guesses on the high side. A file that is refused memory because they were wrong is done again. */
const MEMORY_PER_BYTE = 4;
const COMPRESSION_RATIO = 20;

/** About how long its text is. */
export function weightOf({ path: file, bytes = 0 }: Source): number {
  return compressionNamedBy(file) ? COMPRESSION_RATIO * bytes : bytes;
}

export class Crew {
  /** 0 if the main thread is to do all the work. */
  size: number;
  private readonly loads = new Map<FileThread, number>();
  private freeBytes: number;
  private underWay = 0;
  /** Those that a thread has taken and not answered for. They may have a temporary file. */
  private readonly unsettled = new Set<JobFile>();

  constructor(
    private readonly task: Task,
    files: JobFile[],
    requested?: number,
  ) {
    const room = memoryLimit(task.flags.maxMemory) - process.memoryUsage.rss();
    const bytes = files.reduce((sum, file) => sum + weightOf(file), 0);
    const isWorthwhile = requested !== undefined || files.length >= WORTHWHILE.files || bytes >= WORTHWHILE.bytes;
    const hasStream = files.some((file) => file.bytes === undefined);
    const wanted = requested ?? Math.min(availableParallelism(), MOST_THREADS_UNASKED);
    const affordable = Math.max(0, Math.floor(room / THREAD_BYTES));
    this.size = files.length > 1 && isWorthwhile && !hasStream ? Math.min(wanted, files.length, affordable) : 0;
    this.freeBytes = room - this.size * THREAD_BYTES;
    // Threads run no code of their own when the process leaves.
    process.on('exit', () => {
      for (const thread of this.loads.keys()) thread.halt();
      const places = [...this.unsettled].flatMap(({ place }) => place ?? []);
      new Set(places.map((place) => path.dirname(place))).forEach(removeOwnTemporaries);
    });
  }

  /** Undefined if there is no room for the file yet. */
  start(file: JobFile, onProgress: (progress: Progress) => void): Promise<Outcome> | undefined {
    const isLarge = weightOf(file) >= LARGE_BYTES;
    const places = Math.min(1 + Math.floor(weightOf(file) / BYTES_PER_PLACE), PLACES_PER_THREAD / 2);
    const [load, bytes] = isLarge ? [PLACES_PER_THREAD, MEMORY_PER_BYTE * weightOf(file)] : [places, 0];
    if (this.underWay > 0 && (bytes > this.freeBytes || this.freeBytes < 0)) return undefined;
    const thread = this.idlestThread();
    if ((this.loads.get(thread) ?? 0) + load > PLACES_PER_THREAD) return undefined;
    const book = (sign: number): void => {
      if (this.loads.has(thread)) this.loads.set(thread, (this.loads.get(thread) ?? 0) + sign * load);
      this.freeBytes -= sign * bytes;
      this.underWay += sign;
    };
    book(1);
    this.unsettled.add(file);
    return thread.perform(file, onProgress).then((outcome) => {
      book(-1);
      if (outcome) this.unsettled.delete(file);
      return outcome ?? { messages: [], wasCrowded: true };
    });
  }

  /** Frees the threads' memory. Later files get new ones. */
  async dismiss(): Promise<void> {
    await Promise.all([...this.loads.keys()].map((thread) => thread.close()));
    this.loads.clear();
  }

  private idlestThread(): FileThread {
    const { loads } = this;
    for (const thread of loads.keys()) if (thread.isGone) loads.delete(thread);
    const [idlest] = [...loads].sort((a, b) => a[1] - b[1]);
    if (idlest && (idlest[1] === 0 || loads.size >= this.size)) return idlest[0];
    const thread = new FileThread(this.task);
    loads.set(thread, 0);
    return thread;
  }
}
