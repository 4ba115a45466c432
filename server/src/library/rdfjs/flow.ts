// One way to read any RDF/JS input, which costs a synchronous one no promise.
import type * as RDF from '@rdfjs/types';
import { InputError } from '../index';

/** Promises that are settled already would keep timers and I/O waiting. */
export const QUADS_PER_TURN = 2048;

/** Quads, and between them promises to wait for before asking for more. */
export type Flow = Iterable<RDF.Quad | Promise<void>>;

export type Steps = Generator<RDF.Quad | Promise<void>, void, void>;

export function flowOf(quads: object): Flow {
  if (typeof quads === 'object' && quads !== null) {
    if (Symbol.iterator in quads) return quads as Iterable<RDF.Quad>;
    if ('read' in quads && 'on' in quads) return streamFlow(quads as RDF.Stream);
    if (Symbol.asyncIterator in quads) return iteratorFlow(quads as AsyncIterable<RDF.Quad>);
  }
  throw new InputError('Expected RDF/JS quads: an iterable, an async iterable or a stream.');
}

function* streamFlow(stream: RDF.Stream & { destroy?(): void; done?: boolean; readableEnded?: boolean }): Flow {
  const state: { isEnded: boolean; failure?: { error: unknown }; wake?: () => void } = {
    isEnded: stream.done === true || stream.readableEnded === true,
  };
  stream.on('readable', () => state.wake?.());
  stream.on('end', () => ((state.isEnded = true), state.wake?.()));
  stream.on('error', (error) => ((state.failure ??= { error }), state.wake?.()));
  // A stream that is destroyed has lost quads, which must not pass for its end.
  stream.on('close', () => {
    if (!state.isEnded) state.failure ??= { error: new Error('The stream of quads was closed before its end.') };
    state.wake?.();
  });
  try {
    for (;;) {
      const quad = stream.read();
      if (quad) yield quad;
      else if (state.failure) throw state.failure.error;
      else if (state.isEnded) return;
      else yield new Promise<void>((resolve) => (state.wake = resolve));
    }
  } finally {
    if (!state.isEnded) stream.destroy?.();
  }
}

function* iteratorFlow(quads: AsyncIterable<RDF.Quad>): Flow {
  const iterator = quads[Symbol.asyncIterator]();
  const state: { step?: IteratorResult<RDF.Quad> } = {};
  try {
    for (;;) {
      yield iterator.next().then((step) => void (state.step = step));
      if (!state.step || state.step.done) return;
      yield state.step.value;
    }
  } finally {
    if (!state.step?.done) iterator.return?.().catch(() => undefined);
  }
}
