// Original queries on the original data against rewritten queries on the factorized data.
import { DEFAULT_NAMESPACE } from '../server/src/base/vocabulary';
import { formatCount } from '../server/src/base/words';
import { rewriteQuery } from '../server/src/sparql/query/index';
import { withoutData } from '../test/support/public-data';
import { markdownTable } from './measure';
import { ENGINES, type RunningEngine } from './queries/engines';
import { PUBLISHED } from './queries/published';
import { checkRows, geometricMean, LEAST_RATIO, timeRuns, type Run, type Timing } from './queries/ratios';
import { HARD_SENSORS, SENSORS } from './queries/sensors';
import { prepare, type Prepared, type Workload } from './queries/workload';

export const WORKLOADS: Workload[] = [SENSORS, HARD_SENSORS, ...(withoutData ? [] : PUBLISHED)];

/** Rounds of all queries before any is timed, so that WebAssembly and Java have been compiled in full. */
const WARM_UPS = 2;

async function measure(
  engine: RunningEngine,
  { queries }: Workload,
  data: Prepared,
  needsFootprint = false,
): Promise<Timing[]> {
  const [original, compact] = [await engine.load(data.original), await engine.load(data.factorized)];
  const options = { namespace: DEFAULT_NAMESPACE, incoming: false };
  const contests = queries.map(({ query }): Run[] => [
    [original, query],
    ...(needsFootprint ? [data.footprint] : [data.footprint, undefined]).map((footprint): Run => [
      compact,
      rewriteQuery(query, { ...options, footprint }),
    ]),
  ]);
  for (let round = 0; round < WARM_UPS; round++) for (const runs of contests) await checkRows(runs);
  const timings: Timing[] = [];
  for (const runs of contests) timings.push(await timeRuns(runs));
  return timings;
}

const spell = (ratio: number): string => (ratio < 0.01 ? '<0.01' : ratio.toFixed(ratio < 10 ? 2 : 0));

function section({ name, queries }: Workload, { triples }: Prepared, results: Map<string, Timing[]>): string {
  const columns = [...results.values()];
  const summary = (title: string, variant: number, summarize: (ratios: number[]) => number): string[] => [
    title,
    '',
    ...columns.map((timings) =>
      variant < timings[0].ratios.length ? spell(summarize(timings.map(({ ratios }) => ratios[variant]))) : 'not run',
    ),
  ];
  const worst = (ratios: number[]): number => Math.max(...ratios);
  const cell = ({ milliseconds, ratios }: Timing): string =>
    `${spell(ratios[0])} of ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  const rows = [
    ...queries.map((query, at) => [
      query.name,
      formatCount(columns[0][at].rows),
      ...columns.map((one) => cell(one[at])),
    ]),
    summary('**Geometric mean**', 0, geometricMean),
    summary('**Worst**', 0, worst),
    summary('Without `--data`: geometric mean', 1, geometricMean),
    summary('Without `--data`: worst', 1, worst),
  ];
  const sizes = `${formatCount(triples[0])} triples, factorized to ${formatCount(triples[1])}.`;
  return [`### ${name}`, sizes, markdownTable(['Query', 'Rows', ...results.keys()], rows)].join('\n\n');
}

/** A Markdown section. Throws if a rewritten query answers differently. */
export async function benchmarkQueries(): Promise<string> {
  const workloads = WORKLOADS.map((workload) => ({ workload, data: prepare(workload), results: new Map() }));
  for (const { name, start, needsFootprint } of ENGINES.filter(({ isAbsent }) => !isAbsent)) {
    const engine = await start();
    try {
      for (const { workload, data, results } of workloads)
        results.set(name, await measure(engine, workload, data, needsFootprint));
    } finally {
      await engine.stop();
    }
  }
  const method = [
    'The time of the query rewritten with `--data` on the factorized data, as a share of the original query on the',
    `original data: below 1 is faster. Both return the same rows. A mean counts no share below ${LEAST_RATIO}. Medians of CPU`,
    'time for Oxigraph and Jena, both in memory, and of wall time for Virtuoso.',
  ];
  const sections = workloads.map(({ workload, data, results }) => section(workload, data, results));
  return ['## Queries', method.join('\n'), ...sections].join('\n\n');
}
