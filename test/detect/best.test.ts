import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { noise } from '../../bench/sensor-data';
import { finish } from '../../server/src/base/work';
import { Detector } from '../../server/src/detect/detector';
import { DEFAULT_DETECT_OPTIONS } from '../../server/src/detect/options';
import { SolutionCache } from '../../server/src/detect/solution-cache';
import { Graph } from '../../server/src/graph/graph';
import { savingsByClass } from '../../server/src/report/savings';
import { factorize } from '../../server/src/rewrite/factorize';
import { rewrite } from '../../server/src/rewrite/rewrite';
import { LiveDocument } from '../../server/src/syntax/live-document';
import { factorized, planned } from '../support/engine';
import { randomDocuments } from '../support/random-documents';
import { runs } from '../support/seeds';

const HEAD = `@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix rr: <http://www.w3.org/ns/r2rml#> .\n`;
const thrice = (pairs: string) => HEAD + [1, 2, 3].map((index) => `:s${index} ${pairs} ; :p 1 ; :q 2 .\n`).join('');

/** Tries every way to divide the subjects into groups. */
function optimum(subjects: string[][], groups: string[][][] = []): number {
  if (subjects.length === 0) {
    return groups.reduce((sum, group) => {
      const shared = group[0].filter((pair) => group.every((subject) => subject.includes(pair)));
      return (
        sum +
        (shared.some((pair) => pair.startsWith('a '))
          ? Math.max(0, group.length * (shared.length - 1) - shared.length)
          : 0)
      );
    }, 0);
  }
  const [first, ...rest] = subjects;
  return Math.max(
    optimum(rest, [...groups, [first]]),
    ...groups.map((group, index) => optimum(rest, groups.with(index, [...group, first]))),
  );
}

test('best equals brute force on small graphs', () => {
  const subject = fc.subarray(['a :A', 'a :B', ':p 1', ':p 2', ':q 1', ':q 2', ':r 1', ':s 1'], { minLength: 2 });
  fc.assert(
    fc.property(fc.array(subject, { minLength: 2, maxLength: 7 }), (subjects) => {
      const text = HEAD + subjects.map((pairs, index) => `:s${index} ${pairs.join(' ; ')} .\n`).join('');
      expect(planned(text).plan.saved).toBe(optimum(subjects));
    }),
    runs(300),
  );
});

test('a document that was edited into a text gives the same rewrite as that text opened afresh', () => {
  const cache = new SolutionCache();
  fc.assert(
    fc.property(randomDocuments, randomDocuments, fc.boolean(), (earlier, { text, format }, incoming) => {
      const live = finish(LiveDocument.open(earlier.text, format));
      finish(live.update(text));
      const graph = new Graph(live.parsed);
      const detector = finish(Detector.of(graph, { ...DEFAULT_DETECT_OPTIONS, incoming }));
      finish(detector.plan('best', cache));
      const plan = finish(detector.plan('best', cache));
      expect(finish(rewrite(graph, finish(factorize(graph, plan)))).text).toBe(factorized(text, { format, incoming }));
    }),
    runs(100),
  );
});

test('exponentially many closed sets end in a valid plan that says it was cut short', () => {
  const size = 40;
  const pairs = (row: number) =>
    Array.from({ length: size }, (_, pair) => `:p${pair} 1`).filter(
      (_, pair) => pair !== row && noise(row, pair) > 0.02,
    );
  const text =
    HEAD + Array.from({ length: size }, (_, row) => `:s${row} a :C ; ${pairs(row).join(' ; ')} .\n`).join('');
  const { graph, plan } = planned(text);
  expect(plan.cutShort).toBe(true);
  expect(plan.saved).toBeGreaterThan(graph.tripleCount / 2);
  const result = finish(rewrite(graph, finish(factorize(graph, plan)))).text;
  expect(factorized(result)).toBe(result);
});

test('a search that is cut short still finds kinds that are hidden under noise', () => {
  const [size, width] = [400, 24];
  const rows = Array.from({ length: size }, (_, row) =>
    Array.from({ length: width }, (_, column) =>
      noise(column, row) < 0.03 ? `"${row}"` : Math.floor(4 * noise(100 + column, row % 5)),
    ),
  );
  const { plan } = planned(
    HEAD +
      rows
        .map((values, row) => `:s${row} a :C ${values.map((value, column) => `; :p${column} ${value}`).join(' ')} .\n`)
        .join(''),
  );
  const clean = rows.filter((values) => values.every((value) => typeof value === 'number')).length;
  expect(plan.cutShort).toBe(true);
  // A surrogate for each kind takes the clean rows; the others should still save most of their pairs.
  expect(plan.saved).toBeGreaterThan(clean * width - 5 * (width + 1) + 0.6 * (size - clean) * width);
});

test('a group with several types counts once, under the rarest that is not generic', () => {
  const { graph, plan } = planned(`${thrice('a owl:NamedIndividual, :Place, :Station')}:x a :Place .`);
  expect(savingsByClass(graph, plan).map(({ name, instances, saved }) => [name, instances, saved])).toEqual([
    ['Station', 3, 7],
    ['Place', 4, 0],
    ['NamedIndividual', 3, 0],
  ]);
});

describe('what is left alone', () => {
  test.each([
    'a owl:Class',
    'a owl:ObjectProperty',
    'a owl:Restriction',
    'a rdfs:Class',
    'a rdf:Property',
    'a sh:NodeShape',
    'a rr:TriplesMap',
    'a rdf:List',
    'a :Cell ; rdf:rest rdf:nil',
    'a :Thing ; rdfs:subClassOf :Other',
    'a :Shape ; sh:path :p',
    'a :OwnKindOfProperty',
  ])('%s is schema', (pairs) => {
    const text = `${thrice(pairs)}:OwnKindOfProperty rdfs:subClassOf :Between . :Between rdfs:subClassOf rdf:Property .`;
    expect(planned(text).plan.saved).toBe(0);
    expect(planned(text, { includeSchema: true }).plan.saved).toBeGreaterThan(0);
  });

  test.each(['a owl:NamedIndividual', 'a owl:Thing', 'a sh:ValidationResult'])('%s is data', (pairs) => {
    expect(planned(thrice(pairs)).plan.saved).toBe(3);
  });

  test('the edges of a schema are not folded', () => {
    expect(planned(`${thrice('a :C')}:Shape sh:targetNode :s1, :s2, :s3 .`, { incoming: true }).plan.saved).toBe(3);
    expect(planned(`${thrice('a :C')}:List :has :s1, :s2, :s3 .`, { incoming: true }).plan.saved).toBe(5);
  });

  test('ignored classes and properties, by IRI or prefixed name', () => {
    expect(planned(thrice('a :C, :D'), { ignoredClasses: [':D'] }).plan.saved).toBe(0);
    expect(planned(thrice('a :C'), { ignoredProperties: ['e:p'] }).plan.saved).toBe(1);
  });

  test('each graph is on its own', () => {
    const text = `${HEAD}:g { :a a :C ; :p 1 ; :q 2 ; :r 3 } :h { :b a :C ; :p 1 ; :q 2 ; :r 3 }`;
    expect(planned(text, { format: 'trig' }).plan.saved).toBe(0);
    expect(planned(text.replace(':h', ':g'), { format: 'trig' }).plan.saved).toBe(2);
  });

  test("another vocabulary's instanceOf is no link", () => {
    expect(planned(thrice('a :C ; <http://id.loc.gov/ontologies/bibframe/instanceOf> :work')).plan.saved).toBe(5);
  });
});
