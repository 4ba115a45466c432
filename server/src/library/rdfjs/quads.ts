import type * as RDF from '@rdfjs/types';
import { Refusal } from '../../base/refusal';
import { nextTurn, type Work } from '../../base/work';
import { expansionInSteps, factorization } from '../../engine';
import { appliedToQuads, QuadDocument } from '../../engine/quads';
import { type FactorizeOptions, InputError, type Quads } from '../index';
import { Job } from '../job';
import { engineOptions } from '../options';
import { plan } from '../text';
import { flowOf, QUADS_PER_TURN } from './flow';
import { factory, TermTable } from './terms';

export async function* rewriteQuads(
  action: 'factorize' | 'expand',
  quads: Quads,
  options: FactorizeOptions,
): AsyncGenerator<RDF.Quad, void> {
  const job = new Job(options);
  const { signal } = options;
  const { namespace } = engineOptions(options);
  const table = new TermTable();
  const document = await readQuads(quads, table, signal);
  function* work(): Work<QuadDocument> {
    yield { phase: 'Reading', fraction: 1 };
    const graph = yield* document.toGraph(namespace);
    yield;
    const patch =
      action === 'expand' ? yield* expansionInSteps(graph, options) : yield* factorization(yield* plan(graph, options));
    return yield* appliedToQuads(graph, patch);
  }
  const { triples } = await job.perform(work(), (quad) => ({ line: quad + 1 }));
  const [subjects, predicates, objects, graphs] = triples.columns.map((column) => column.data);
  for (let at = 0; at < triples.count; at++) {
    if (at % QUADS_PER_TURN === 0) await nextTurn();
    signal?.throwIfAborted();
    yield factory.quad(
      table.termOf(subjects[at]),
      table.termOf(predicates[at]),
      table.termOf(objects[at]),
      table.termOf(graphs[at]),
    ) as RDF.Quad;
  }
}

async function readQuads(quads: Quads, table: TermTable, signal: AbortSignal | undefined): Promise<QuadDocument> {
  const document = new QuadDocument(table.terms);
  for (const quad of flowOf(quads)) {
    if (quad instanceof Promise) {
      await (signal ? untilAborted(quad, signal) : quad);
    } else {
      add(quad, document, table);
      if (document.triples.count % QUADS_PER_TURN === 0) await nextTurn();
    }
    signal?.throwIfAborted();
  }
  return document;
}

function add(quad: RDF.Quad, document: QuadDocument, table: TermTable): void {
  try {
    const { subject, predicate, object, graph } = quad ?? {};
    document.add(table.idOf(subject), table.idOf(predicate), table.idOf(object), table.idOf(graph));
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.message, { line: document.triples.count + 1 }) : error;
  }
}

/** An input that has stalled must not outlast the signal. */
function untilAborted(waiting: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => resolve();
    signal.addEventListener('abort', stop);
    void waiting.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}
