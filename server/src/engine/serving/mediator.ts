import { Refusal } from '../../base/refusal';
import type { Footprint } from '../../sparql/footprint';
import { NOTHING_FOLDED } from '../../store/footprint/glance';
import type { Glances } from './glances';
import { Routes, shapeOf, SLOW_MILLISECONDS } from './routes';

/** A store's answer, as it arrives. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** One client's query, and the means to have it answered. */
export interface Question {
  query: string;
  /** The client's own, if those are what the store gets. */
  authorization?: string;
  /** The client has left. */
  signal: AbortSignal;
  /** Without a footprint, for any data. Throws a `Refusal` if that cannot be done exactly. */
  rewrite(footprint?: Footprint): Promise<string>;
  /** The signal cancels the query, at any time. */
  send(query: string, signal: AbortSignal): Promise<Answer>;
}

/** So much of an answer waits for the second glance, and can be replaced unseen. */
export const HELD_BYTES = 1 << 20;
/** How long the general query may stay silent before the checked one takes over: this many glances, or a second. */
const PATIENCE = { glances: 6, milliseconds: 1000 };

/** Gets the original data's answers from a factorized store that may change at any time. */
export class Mediator {
  private readonly routes = new Routes();

  constructor(private readonly glances: Glances) {}

  async answer(question: Question): Promise<Answer> {
    const glance = (): Promise<Footprint | undefined> => this.glances.take(question.authorization);
    let general: string;
    try {
      general = await question.rewrite();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // What is refused even when nothing is folded is not worth a glance.
      await question.rewrite(NOTHING_FOLDED);
      const answer = await this.checked(question, await glance());
      if (answer) return answer;
      throw error;
    }
    const shape = shapeOf(question.query);
    const route = this.routes.choose(shape, this.glances.time);
    return this.routes.underWay(shape, async () => {
      const start = performance.now();
      const answer = route === 'checked' && (await this.checked(question, await glance()));
      if (answer) return timed(answer, start, (time) => this.routes.note(shape, 'checked', time));
      return this.general(question, general, shape);
    });
  }

  /** Changes to the checked route if the store is silent for long, or fails: the general query is much larger. */
  private async general(question: Question, query: string, shape: string): Promise<Answer> {
    const start = performance.now();
    const note = (time: number): void => {
      this.routes.note(shape, 'general', time);
      if (time > SLOW_MILLISECONDS) this.glances.retime(question.authorization);
    };
    const attempt = new AbortController();
    const sent = question.send(query, AbortSignal.any([question.signal, attempt.signal]));
    const { time } = this.glances;
    if (time === undefined) return timed(await sent, start, note);

    // A 400 is mostly the client's own mistake, and not worth slow glances.
    const stands = (answer?: Answer): answer is Answer =>
      answer !== undefined && answer.status !== 500 && (answer.status !== 400 || time >= PATIENCE.milliseconds);
    const early = await within(sent, this.patience());
    if (stands(early)) return timed(early, start, note);
    const glance = this.glances.take(question.authorization);
    const meanwhile = await Promise.race([sent, glance.then(() => undefined)]);
    if (stands(meanwhile)) return timed(meanwhile, start, note);
    const before = await glance;
    if (!before || (await question.rewrite(before)) === query) return timed(await sent, start, note);
    // If the glance was slow too, the store is merely busy.
    const late = await within(sent, start + this.patience() - performance.now());
    if (stands(late)) return timed(late, start, note);

    attempt.abort();
    const answer = await this.checked(question, before);
    if (!answer) return question.send(query, question.signal);
    return timed(answer, start, (total) => this.routes.noteOvertaken(shape, total));
  }

  private patience(): number {
    return Math.max(PATIENCE.milliseconds, PATIENCE.glances * (this.glances.time ?? 0));
  }

  /**
   * Rewrites for what a glance has shown, and counts the answer only if a second glance, taken after it, shows the
   * same. Undefined if it does not, or if the store does not tell.
   */
  private async checked(question: Question, before: Footprint | undefined): Promise<Answer | undefined> {
    if (!before) return undefined;
    const isUnchanged = async (): Promise<boolean> =>
      JSON.stringify(await this.glances.take(question.authorization)) === JSON.stringify(before);

    const answer = await question.send(await question.rewrite(before), question.signal);
    if (answer.status >= 300) return answer;
    // The glance waits for the answer's end: a store with few threads could not take it while it waits to send.
    const chunks = (async function* () {
      yield* answer.body;
    })();
    const held: Uint8Array[] = [];
    for (let size = 0; size <= HELD_BYTES; size += held[held.length - 1].length) {
      const next = await chunks.next();
      if (next.done) return (await isUnchanged()) ? { ...answer, body: held } : undefined;
      held.push(next.value);
    }
    return { ...answer, body: confirmed(held, chunks, isUnchanged) };
  }
}

/** Keeps the last chunk back, so that no client takes an unconfirmed answer for whole. */
async function* confirmed(
  held: Uint8Array[],
  rest: AsyncIterable<Uint8Array>,
  isUnchanged: () => Promise<boolean>,
): AsyncIterable<Uint8Array> {
  let last = held.pop() as Uint8Array;
  yield* held.splice(0);
  for await (const chunk of rest) {
    yield last;
    last = chunk;
  }
  if (!(await isUnchanged()))
    throw new Refusal('The store may have been factorized or expanded while it answered. Ask again.');
  yield last;
}

function timed(answer: Answer, start: number, note: (milliseconds: number) => void): Answer {
  if (answer.status >= 300) return answer;
  async function* body(): AsyncIterable<Uint8Array> {
    yield* answer.body;
    note(performance.now() - start);
  }
  return { ...answer, body: body() };
}

async function within<T>(promise: Promise<T>, milliseconds: number): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await Promise.race([
      promise,
      new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), Math.max(0, milliseconds)))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
