// Original queries on the original data against rewritten queries on the factorized data, in Oxigraph.
import { setFlagsFromString } from 'node:v8';
import { Store } from 'oxigraph';
import { DEFAULT_NAMESPACE } from '../server/src/base/vocabulary';
import { formatCount } from '../server/src/base/words';
import { finish } from '../server/src/base/work';
import { Detector } from '../server/src/detect/detector';
import { DEFAULT_DETECT_OPTIONS } from '../server/src/detect/options';
import { Graph } from '../server/src/graph/graph';
import { factorize } from '../server/src/rewrite/factorize';
import { rewrite } from '../server/src/rewrite/rewrite';
import { footprintOf } from '../server/src/sparql/footprint';
import { rewriteQuery } from '../server/src/sparql/query/index';
import { parse } from '../server/src/syntax/document';
import { median } from './measure';
import { SENSOR_QUERIES } from './queries/sensor-queries';
import { sensorText } from './sensor-data';

const ROUNDS = 5;
/** Quick queries are repeated for this long, to be measurable. */
const LEAST_MILLISECONDS = 50;

const graphOf = (turtle: string): Graph => new Graph(finish(parse(turtle, 'turtle')));

function factorized(turtle: string): string {
  const graph = graphOf(turtle);
  const plan = finish(finish(Detector.of(graph, DEFAULT_DETECT_OPTIONS)).plan('best'));
  return finish(rewrite(graph, finish(factorize(graph, plan)))).text;
}

function storeOf(turtle: string): Store {
  const store = new Store();
  store.load(turtle, { format: 'text/turtle', no_transaction: true });
  return store;
}

/** As text, so that making JavaScript objects of the rows is not what is measured. */
function answer(store: Store, query: string): string {
  return store.query(query, { results_format: 'tsv' }) as string;
}

/** Stores order the columns of SELECT * as they like. */
function rowsOf(table: string): string[] {
  const [header, ...rows] = table
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows
    .map((row) =>
      row
        .map((cell, column) => `${header[column]}=${cell}`)
        .sort()
        .join(' '),
    )
    .sort();
}

function cpuMilliseconds(store: Store, query: string): number {
  const start = process.cpuUsage();
  for (let runs = 1; ; runs++) {
    answer(store, query);
    const { user, system } = process.cpuUsage(start);
    if (user + system >= LEAST_MILLISECONDS * 1000) return (user + system) / 1000 / runs;
  }
}

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** A Markdown section. Throws if a rewritten query answers differently. */
export function benchmarkQueries(triples = 1_000_000): string {
  // Node 20 can crash when it deoptimises an inlined call into WebAssembly.
  setFlagsFromString('--no-turbo-inline-js-wasm-calls');
  const before = sensorText({ triples, format: 'turtle' });
  const after = factorized(before);
  const footprint = finish(footprintOf(graphOf(after)));
  const [original, compact] = [storeOf(before), storeOf(after)];
  const options = { namespace: DEFAULT_NAMESPACE, incoming: false };

  const results = SENSOR_QUERIES.map(({ name, query }) => {
    const variants: [Store, string][] = [
      [original, query],
      [compact, rewriteQuery(query, { ...options, footprint })],
      [compact, rewriteQuery(query, options)],
    ];
    const [expected, ...others] = variants.map((variant) => rowsOf(answer(...variant)));
    if (expected.length === 0) throw new Error(`"${name}" finds nothing`);
    if (others.some((rows) => rows.join('\n') !== expected.join('\n'))) {
      throw new Error(`"${name}" answers differently`);
    }
    return { name, variants, rows: expected.length };
  }).map(({ name, variants, rows }) => {
    // Only now, with every query run once, has the WebAssembly been compiled in full.
    const rounds = Array.from({ length: ROUNDS }, () => variants.map((variant) => cpuMilliseconds(...variant)));
    const [time, ...times] = variants.map((_, index) => median(rounds.map((round) => round[index])));
    return { name, rows, time, ratios: times.map((other) => other / time) };
  });

  const cells = (ratios: number[]): string =>
    ratios.map((ratio) => (ratio < 0.01 ? '<0.01×' : `${ratio.toFixed(2)}×`)).join(' | ');
  const means = [0, 1].map((column) => geometricMean(results.map(({ ratios }) => ratios[column])));
  return [
    '## Queries',
    '',
    `Oxigraph in memory, on generated sensor data: ${formatCount(original.size)} triples, factorized by \`best\` to`,
    `${formatCount(compact.size)}. CPU time, median of ${ROUNDS} rounds.`,
    'A ratio is the rewritten query on the factorized data over the original query on the original data: above 1 is',
    'slower. All three return the same rows.',
    '',
    '| Query | Rows | Original | With `--data` | Without |',
    '| --- | ---: | ---: | ---: | ---: |',
    ...results.map(
      ({ name, rows, time, ratios }) =>
        `| ${name} | ${formatCount(rows)} | ${time.toFixed(time < 10 ? 2 : 0)} ms | ${cells(ratios)} |`,
    ),
    `| **Geometric mean** | | | ${cells(means)} |`,
    '',
  ].join('\n');
}
