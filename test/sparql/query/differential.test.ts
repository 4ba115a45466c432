import type { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { expansionUpdate } from '../../../server/src/sparql/axioms';
import { mergeFootprints } from '../../../server/src/sparql/footprint';
import { rewriteQuery, type RewriteQueryOptions } from '../../../server/src/sparql/query/index';
import { answers, byTheStandard, footprintFor, namespace, storeOf } from './oracle';
import { NODES, Random, randomDataset, randomGraph, trig, type Quad } from './random-data';
import { randomQuery } from './random-query';

const ROUNDS = Number(process.env.RDF_FACTORIZER_QUERY_ROUNDS ?? 12);
const QUERIES_PER_ROUND = 10;
/** Longer ones tend to be cross products with millions of rows. */
const LONGEST_QUERY = 480;

interface Case {
  original: Store;
  stored: Store;
  options: RewriteQueryOptions;
  /** Whether an original triple may be stored twice. */
  repeats: boolean;
  query?: Parameters<typeof randomQuery>[1];
}

const commentsOf = (query: string) => (query.match(/# note \d+/g) ?? []).sort();

function compare(make: (random: Random) => Case) {
  let answered = 0;
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = new Random(seed * 7919);
    const { original, stored, options, repeats, query: kind } = make(random);
    for (let count = 0; count < QUERIES_PER_ROUND; count++) {
      let query = randomQuery(random, kind);
      while (query.length > LONGEST_QUERY) query = randomQuery(random, kind);
      let rewritten;
      try {
        rewritten = rewriteQuery(query, options);
      } catch (error) {
        expect(String(error), query).toContain('SELECT * without variables');
        continue;
      }
      const context = `seed ${seed}\n${query}\n${rewritten}`;
      expect(commentsOf(rewritten), context).toEqual(commentsOf(query));
      const [negated, alternative] = [query.includes('!'), /[^|]\|[^|]/.test(query)];
      const expected = answers(original, negated || alternative ? byTheStandard(query) : query);
      if (expected.length > 0) answered++;
      if (!negated && !alternative) {
        expect(answers(stored, rewritten), context).toEqual(expected);
        continue;
      }
      // Without a footprint, an alternative takes each triple to be stored once.
      if (options.footprint || !repeats || kind?.dataset) {
        expect(answers(stored, byTheStandard(rewritten)), context).toEqual(expected);
      }
      // Oxigraph's own way of counting is kept wherever the alternative can stay a path.
      const staysPath = !kind?.dataset && !(options.footprint && repeats) && !/[)pqra]\/[:(a]/.test(query);
      if (staysPath && !negated) expect(answers(stored, rewritten), context).toEqual(answers(original, query));
    }
  }
  expect(answered).toBeGreaterThan(ROUNDS * QUERIES_PER_ROUND * 0.3);
}

describe.each([false, true])('random queries keep their rows, footprint: %s', (known) => {
  it.each([
    { incoming: false, repeats: false },
    { incoming: false, repeats: true },
    { incoming: true, repeats: false },
    { incoming: true, repeats: true },
  ])('incoming edges: $incoming, triples stored twice: $repeats', ({ incoming, repeats }) => {
    compare((random) => {
      const graphs = random.chance(0.5);
      const shape = { incoming, repeats, bridges: true };
      const { original, stored } = randomDataset(random, shape, graphs ? undefined : ['']);
      const footprint = known ? footprintFor(trig(stored)) : undefined;
      const options = { namespace, incoming: incoming && !known, footprint };
      return { original: storeOf(trig(original)), stored: storeOf(trig(stored)), options, repeats, query: { graphs } };
    });
  });

  it.each([false, true])('two files in one store, describing the same subjects: %s', (shared) => {
    compare((random) => {
      const shape = { incoming: true, repeats: false, bridges: true };
      const nodes = shared ? [NODES, NODES] : [NODES.slice(0, 3), NODES.slice(3)];
      const files = nodes.map((own, index) => randomGraph(random, shape, '', String(index), own));
      const footprint = known ? mergeFootprints(files.map(({ stored }) => footprintFor(trig(stored)))) : undefined;
      return {
        original: storeOf(trig(files.flatMap(({ original }) => original))),
        stored: storeOf(trig(files.flatMap(({ stored }) => stored))),
        options: { namespace, incoming: true, footprint },
        repeats: shared,
        query: { graphs: false },
      };
    });
  });

  it('graphs merged by FROM', () => {
    // Oxigraph does not merge the graphs that FROM names, so the first one holds the merge and the second nothing.
    const merge = (quads: Quad[]) => quads.flatMap(([s, p, o, graph]): Quad[] => (graph ? [[s, p, o, ':g1']] : []));
    compare((random) => {
      const { original, stored } = randomDataset(random, { incoming: known, repeats: false, bridges: false });
      return {
        original: storeOf(trig(merge(original))),
        stored: storeOf(trig(merge(stored))),
        options: { namespace, incoming: false, footprint: known ? footprintFor(trig(stored)) : undefined },
        repeats: true,
        query: { graphs: false, dataset: 'FROM :g1 FROM :g2' },
      };
    });
  });
});

it('the axioms expand a store in place, and change nothing the second time', () => {
  const everything = 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const { original, stored } = randomDataset(new Random(seed), { incoming: true, repeats: true, bridges: true });
    const store = storeOf(trig(stored));
    for (let run = 0; run < 2; run++) {
      store.update(expansionUpdate(namespace));
      expect(answers(store, everything)).toEqual(answers(storeOf(trig(original)), everything));
    }
  }
});
