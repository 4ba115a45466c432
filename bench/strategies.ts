// The paper's experiments, on generated data.
import { formatCount } from '../server/src/base/words';
import { finish } from '../server/src/base/work';
import { Detector } from '../server/src/detect/detector';
import { DEFAULT_DETECT_OPTIONS } from '../server/src/detect/options';
import { Graph } from '../server/src/graph/graph';
import { Names } from '../server/src/graph/names';
import { classMetrics } from '../server/src/report/metrics';
import { percentSaved, savingsByClass } from '../server/src/report/savings';
import { parse } from '../server/src/syntax/document';
import { markdownTable, median } from './measure';
import { noise, PHENOMENA, sensorText } from './sensor-data';

const INSTANCES = 5000;
const KINDS = 40;
const PAPER_TRIPLES = 3_000_000;

const [PROPERTY, TIME] = ['om:observedProperty', 'om:samplingTime'];
const STATION = ['om:procedure', '^om:generatedObservation'];
const OBSERVATIONS = PHENOMENA.map(({ name }) => `weather:${name}Observation`);
const PROPERTY_SETS: [classes: string[], properties: string[]][] = [
  [OBSERVATIONS, [PROPERTY]],
  [OBSERVATIONS, [TIME]],
  [OBSERVATIONS, STATION],
  [OBSERVATIONS, [PROPERTY, ...STATION, TIME]],
  [OBSERVATIONS, [PROPERTY, ...STATION]],
  [OBSERVATIONS, [PROPERTY, TIME]],
  [OBSERVATIONS, [...STATION, TIME]],
  [['om:MeasureData'], ['om:floatValue', 'om:uom']],
  [['om:MeasureData'], ['om:floatValue']],
  [['om:MeasureData'], ['om:uom']],
];

function load(turtle: string, incoming: boolean): { graph: Graph; detector: Detector } {
  const graph = new Graph(finish(parse(turtle, 'turtle')));
  return { graph, detector: finish(Detector.of(graph, { ...DEFAULT_DETECT_OPTIONS, incoming })) };
}

/** Three in four properties follow an instance's hidden kind, with 2% exceptions; the fourth is random among 50 values. */
function wideClass(properties: number): string {
  const value = (instance: number, property: number): number => {
    if (property % 4 === 3 || noise(3 * property, instance) < 0.02)
      return Math.floor(50 * noise(3 * property + 1, instance));
    return Math.floor(5 * noise(3 * property + 2, instance % KINDS));
  };
  const lines = Array.from(
    { length: INSTANCES },
    (_, instance) =>
      `:s${instance} a :C ${Array.from({ length: properties }, (_, property) => `; :p${property} ${value(instance, property)}`).join(' ')} .`,
  );
  return `@prefix : <http://example.org/> .\n${lines.join('\n')}`;
}

export function benchmarkStrategies(): string {
  const rows = [2, 4, 8, 12, 16, 24, 32].map((properties) => {
    const { graph, detector } = load(wideClass(properties), false);
    return [
      properties,
      ...(['efsp', 'gfsp', 'best'] as const).flatMap((strategy) => {
        const runs = [1, 2, 3].map(() => {
          const start = performance.now();
          return { plan: finish(detector.plan(strategy)), time: performance.now() - start };
        });
        const { saved, cutShort } = runs[0].plan;
        return [
          formatCount(Math.round(median(runs.map(({ time }) => time)))),
          `${((100 * saved) / graph.tripleCount).toFixed(1)}%${cutShort ? '†' : ''}`,
        ];
      }),
    ];
  });
  return `## Strategies as properties grow

One class of ${formatCount(INSTANCES)} instances in ${KINDS} hidden kinds. Three in four properties follow the kind, with 2% exceptions; the
fourth is random. Detection only, medians of 3. † marks a search that was cut short.

${markdownTable(['Properties', '`efsp`, ms', 'Saved', '`gfsp`, ms', 'Saved', '`best`, ms', 'Saved'], rows, 0)}`;
}

export function benchmarkPropertySets(): string {
  const { graph, detector } = load(sensorText({ triples: PAPER_TRIPLES, format: 'turtle' }), true);
  const names = new Names(graph.document);
  const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);
  const planFor = ([classNames, properties]: (typeof PROPERTY_SETS)[number]): {
    saved: number;
    edges: number;
    formula1: number;
  } => {
    const chosen = properties.map((name) => ({
      predicate: names.require(name.replace('^', ''), 'property')[0],
      incoming: name.startsWith('^'),
    }));
    const plan = finish(
      detector.planProperties(
        chosen,
        classNames.flatMap((name) => names.require(name, 'class')),
      ),
    );
    const metrics = finish(
      classMetrics(
        graph,
        savingsByClass(graph, plan).filter(({ groups }) => groups.length > 0),
      ),
    );
    return {
      saved: plan.saved,
      edges: sum(metrics.map(({ triplesBefore }) => triplesBefore)),
      formula1: sum(plan.formula1.values()),
    };
  };
  const outcomes = PROPERTY_SETS.map(planFor);
  const rows = PROPERTY_SETS.map(([classes, properties], index) => {
    // The paper counts the edge from the station among an observation's edges, whether or not it is folded.
    const before = Math.max(
      ...outcomes.filter((_, other) => PROPERTY_SETS[other][0].join() === classes.join()).map(({ edges }) => edges),
    );
    const { saved, formula1 } = outcomes[index];
    return [
      `A${index + 1}`,
      classes === OBSERVATIONS ? 'Observation' : 'Measurement',
      properties.join(', ').replaceAll('om:', ''),
      ...[formula1, before, before - saved].map(formatCount),
      percentSaved(before, before - saved).toFixed(1),
    ];
  });
  return `## The paper's property sets

On ${formatCount(graph.tripleCount)} generated triples. As in the paper, an observation's edges include the one from its station.

${markdownTable(['Set', 'Class', 'Properties', 'Formula 1', 'NLE before', 'NLE after', '%Savings'], rows, 3)}`;
}
