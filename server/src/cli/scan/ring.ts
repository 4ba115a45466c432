import type { Strings } from '../../base/string-batch';
import type { RunSink } from '../../syntax/plain/run-writer';

const SLOTS = 32;
/** Waking the writing thread costs as much as taking in a short run. */
const RELEASED_TOGETHER = 16;
/** And so does waking the reading one. */
const ANNOUNCED_TOGETHER = 8;
/** Room for the run of any usual window. What is never written to takes no memory. */
const SLOT_WORDS = 1 << 18;

const enum Counter {
  Written,
  Released,
  /** 1 once the writing thread has started. */
  Ready,
  /** 1 while the reading thread waits for the writing one to stop. */
  Cancelled,
  Count,
}

/** A slot starts with the place of its run. */
const enum Head {
  /** Two words, as a text may be longer than one can count. */
  Offset,
  IsInGraph = 2,
  Length,
}

/** Then come batches of keys, each after its count; then this, a length and the statements. */
const STATEMENTS = -1;
/** In place of the offset: the scanner could not go on. */
const STOP = -2;
const WORD = 2 ** 30;

/** Runs on their way from one thread to another, in shared memory. Each thread has its own instance. */
export class Ring {
  private readonly counters: Int32Array;
  private readonly slots: Int32Array[];
  /** How many slots this side has written, or taken. */
  private turn = 0;

  constructor(readonly memory = new SharedArrayBuffer(4 * (SLOTS * SLOT_WORDS + Counter.Count))) {
    this.counters = new Int32Array(memory, 4 * SLOTS * SLOT_WORDS);
    this.slots = Array.from({ length: SLOTS }, (_, slot) => new Int32Array(memory, 4 * slot * SLOT_WORDS, SLOT_WORDS));
  }

  get isReady(): boolean {
    return Atomics.load(this.counters, Counter.Ready) === 1;
  }

  setReady(): void {
    Atomics.store(this.counters, Counter.Ready, 1);
  }

  get isCancelled(): boolean {
    return Atomics.load(this.counters, Counter.Cancelled) === 1;
  }

  set isCancelled(isCancelled: boolean) {
    Atomics.store(this.counters, Counter.Cancelled, Number(isCancelled));
  }

  /** Waits for a slot to write to. */
  claim(): Int32Array {
    const oldest = this.turn - SLOTS;
    while (Atomics.load(this.counters, Counter.Released) === oldest)
      Atomics.wait(this.counters, Counter.Released, oldest);
    return this.slots[this.turn % SLOTS];
  }

  /** @param isLast No other slot follows soon. */
  publish(isLast = false): void {
    if (++this.turn % ANNOUNCED_TOGETHER === 0 || isLast) this.announce(Counter.Written, this.turn);
    else Atomics.store(this.counters, Counter.Written, this.turn);
  }

  /** The next written slot, or undefined if none comes in time. Those before it may then be written again. */
  take(milliseconds: number): Int32Array | undefined {
    if (this.turn % RELEASED_TOGETHER === 0) this.announce(Counter.Released, this.turn);
    // The signal for a slot that has been taken already may still arrive.
    while (Atomics.load(this.counters, Counter.Written) === this.turn)
      if (Atomics.wait(this.counters, Counter.Written, this.turn, milliseconds) === 'timed-out') break;
    if (Atomics.load(this.counters, Counter.Written) === this.turn) return undefined;
    return this.slots[this.turn++ % SLOTS];
  }

  private announce(counter: Counter, value: number): void {
    Atomics.store(this.counters, counter, value);
    Atomics.notify(this.counters, counter);
  }
}

/** Where in the text a run starts. */
export interface Place {
  offset: number;
  isInGraph: boolean;
}

/** Writes each run to a slot, unless it is empty. */
export class RingWriter implements RunSink {
  /** Of the next run. */
  place: Place = { offset: 0, isInGraph: false };
  /** Whether the last run did not fit, and so was not passed on. */
  hasOverflowed = false;
  private slot: Int32Array = new Int32Array(0);
  private at = 0;

  constructor(private readonly ring: Ring) {}

  begin(): void {
    this.slot = this.ring.claim();
    this.at = 0;
    const { offset, isInGraph } = this.place;
    this.write([offset % WORD, Math.floor(offset / WORD), Number(isInGraph)]);
  }

  stop(): void {
    this.ring.claim()[Head.Offset] = STOP;
    this.ring.publish(true);
  }

  addKeys({ count, starts, lengths, hashes, words }: Strings): void {
    this.write([count]);
    for (const column of [starts.subarray(0, count + 1), lengths.subarray(0, count), hashes.subarray(0, count)])
      this.write(column);
    this.write(words.subarray(0, starts[count]));
  }

  addStatements(statements: Int32Array): void {
    this.write([STATEMENTS, statements.length]);
    this.write(statements);
    this.hasOverflowed = this.at > this.slot.length;
    if (statements.length > 0 && !this.hasOverflowed) this.ring.publish();
  }

  private write(numbers: ArrayLike<number>): void {
    if (this.at + numbers.length <= this.slot.length) this.slot.set(numbers, this.at);
    this.at += numbers.length;
  }
}

/** Undefined for a stop. */
export function placeOf(slot: Int32Array): Place | undefined {
  if (slot[Head.Offset] === STOP) return undefined;
  return { offset: slot[Head.Offset] + WORD * slot[Head.Offset + 1], isInGraph: slot[Head.IsInGraph] === 1 };
}

/** Passes on the run in a slot. */
export function replay(slot: Int32Array, sink: RunSink): void {
  let at: number = Head.Length;
  const read = (length: number): Int32Array => slot.subarray(at, (at += length));
  sink.begin();
  for (let count = slot[at++]; count !== STATEMENTS; count = slot[at++]) {
    const [starts, lengths, hashes] = [read(count + 1), read(count), read(count)];
    const words = read(starts[count]);
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    sink.addKeys({ count, starts, lengths, hashes, words, bytes });
  }
  sink.addStatements(read(slot[at++]));
}
