// The stream libraries need Node's modules or set up a message channel when they are loaded.
import { EventEmitter } from 'events';
import type * as RDF from '@rdfjs/types';
import { nextTurn } from '../../base/work';
import { QUADS_PER_TURN, type Steps } from './flow';

/** An RDF/JS stream, which does nothing until it is read. */
export abstract class QuadStream extends EventEmitter implements RDF.Stream {
  private steps: Steps | undefined;
  private state: 'readable' | 'waiting' | 'closed' = 'readable';

  /** Quads are announced to listeners only: a task for each match would pile up under a synchronous reader. */
  override on(...[event, listener]: Parameters<EventEmitter['on']>): this {
    if (event === 'readable' || event === 'data') queueMicrotask(() => this.announce());
    return super.on(event, listener);
  }

  override addListener(...parameters: Parameters<EventEmitter['on']>): this {
    return this.on(...parameters);
  }

  protected abstract start(): Steps;

  read(): RDF.Quad | null {
    if (this.state !== 'readable') return null;
    try {
      const step = (this.steps ??= this.start()).next();
      if (step.done) this.close('end');
      else if (step.value instanceof Promise) this.waitFor(step.value);
      else return step.value;
    } catch (error) {
      this.destroy(error);
    }
    return null;
  }

  /** Ends the look-ups in the source. */
  destroy(error?: unknown): void {
    this.steps?.return();
    this.close(error === undefined ? 'close' : 'error', error);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RDF.Quad, void> {
    for (const step of this.steps ?? this.start()) {
      if (step instanceof Promise) await step;
      else yield step;
    }
  }

  private announce(): void {
    if (this.state === 'readable') this.emit('readable');
    for (let count = 0; this.state === 'readable' && this.listenerCount('data') > 0; count++) {
      const quad = count < QUADS_PER_TURN ? this.read() : this.waitFor(nextTurn());
      if (quad) this.emit('data', quad);
    }
  }

  private waitFor(promise: Promise<void>): undefined {
    this.state = 'waiting';
    const resume = (): void => {
      if (this.state === 'waiting') this.state = 'readable';
      this.announce();
    };
    promise.then(resume, (error: unknown) => this.destroy(error));
  }

  private close(event: 'end' | 'close' | 'error', error?: unknown): void {
    if (this.state !== 'closed') queueMicrotask(() => this.emit(event, error));
    this.state = 'closed';
  }
}
