import type { Store, Term } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../server/src/base/work';
import { footprintOf } from '../../../server/src/sparql/footprint';
import { rewriteQuery } from '../../../server/src/sparql/query/index';
import { formatOfFile } from '../../../server/src/syntax/format';
import { factorized, graphOf } from '../../support/engine';
import { publishedSavings, readData, withoutData } from '../../support/public-data';
import { answers, namespace, storeOf } from './oracle';

const PROLOGUE = Object.entries({
  om: 'http://knoesis.wright.edu/ssw/ont/sensor-observation.owl#',
  weather: 'http://knoesis.wright.edu/ssw/ont/weather.owl#',
  sosa: 'http://www.w3.org/ns/sosa/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  sh: 'http://www.w3.org/ns/shacl#',
  lv2: 'http://lv2plug.in/ns/lv2core#',
  qudt: 'http://qudt.org/schema/qudt/',
  qb: 'http://purl.org/linked-data/cube#',
})
  .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`)
  .join('');

const WRITTEN: Record<string, string[]> = {
  'sensor/4UT01_2003_4_1.n3': [
    'SELECT * { ?o a weather:TemperatureObservation ; om:result [ om:floatValue ?v ; om:uom ?u ] FILTER (?v > 40) }',
    `SELECT ?s ?p (MAX(?v) AS ?most) (COUNT(*) AS ?n) {
      ?s om:generatedObservation ?o . ?o om:observedProperty ?p ; om:result/om:floatValue ?v } GROUP BY ?s ?p`,
    'SELECT ?o { ?o om:procedure ?s MINUS { ?o om:observedProperty weather:_WindGust } }',
    'CONSTRUCT WHERE { ?m om:uom weather:degrees ; om:floatValue ?v }',
  ],
  'sensor/csrbench-dataset.trig': [
    'SELECT ?g ?p (COUNT(*) AS ?n) { GRAPH ?g { ?o om:observedProperty ?p ; om:result ?r } } GROUP BY ?g ?p',
  ],
  'real/sosa-smarthome-temperature.ttl': [
    'SELECT ?s (COUNT(?o) AS ?n) { ?o a sosa:Observation OPTIONAL { ?s ^sosa:madeBySensor ?o } } GROUP BY ?s',
  ],
  'real/skos-physh.ttl': [
    'SELECT ?top (COUNT(*) AS ?n) { ?c skos:broader+ ?top FILTER NOT EXISTS { ?top skos:broader [] } } GROUP BY ?top',
    'SELECT * { ?c skos:broader|skos:related ?d }',
  ],
  'real/shacl-report-era.ttl': [
    `SELECT ?severity ?path (COUNT(*) AS ?n) { [] sh:result [ sh:resultSeverity ?severity ;
      sh:resultPath ?path ] } GROUP BY ?severity ?path`,
  ],
  'real/lv2-x42-midifilter.ttl': [
    `SELECT * { ?plugin lv2:port ?port . ?port a lv2:InputPort, lv2:ControlPort ; lv2:symbol ?symbol OPTIONAL {
      ?port lv2:default ?default } }`,
  ],
  'real/qudt-units.ttl': [
    `SELECT * { ?unit a qudt:Unit ; qudt:hasDimensionVector ?kind { SELECT ?kind {
      [] qudt:hasDimensionVector ?kind } GROUP BY ?kind HAVING (COUNT(*) > 30) } }`,
  ],
  'real/cube-scotland-employment.ttl': [
    'SELECT ?p (COUNT(DISTINCT ?v) AS ?n) { [] a qb:Observation ; ?p ?v } GROUP BY ?p',
  ],
};

const anywhere = (pattern: string) => `{ { ${pattern} } UNION { GRAPH ?g { ${pattern} } } }`;

/** Questions that fit any file, on its most frequent predicates. */
function general(store: Store) {
  const frequent = store.query(`SELECT ?p ${anywhere('?s ?p ?o')} GROUP BY ?p ORDER BY DESC(COUNT(*)) ?p LIMIT 3`);
  return [
    `SELECT ?g ?p (COUNT(*) AS ?n) (COUNT(DISTINCT ?s) AS ?from) (COUNT(DISTINCT ?o) AS ?to)
      ${anywhere('?s ?p ?o')} GROUP BY ?g ?p`,
    `SELECT ?class (COUNT(*) AS ?n) ${anywhere('[] a ?class')} GROUP BY ?class`,
    ...(frequent as Map<string, Term>[]).map(
      (row) => `SELECT * ${anywhere(`?s ${row.get('p')} ?o OPTIONAL { ?s a ?class }`)}`,
    ),
  ];
}

describe.skipIf(withoutData)('queries on published files, factorized by the engine', () => {
  const files = publishedSavings().filter(
    ({ file, triples, optimum }) => file in WRITTEN || (optimum > 0 && triples < 6000),
  );
  it.each(files)('$file', ({ file }) => {
    const format = formatOfFile(file);
    const mediaType = format === 'nquads' ? 'application/n-quads' : 'application/trig';
    const text = readData(file);
    const original = storeOf(text, mediaType);
    const queries = [...(WRITTEN[file] ?? []), ...general(original)].map((body) => PROLOGUE + body);
    const expected = queries.map((query) => answers(original, query));
    for (const incoming of [false, true]) {
      const after = factorized(text, { format, incoming, includeSchema: true });
      const stored = storeOf(after, mediaType);
      const footprint = finish(footprintOf(graphOf(after, { format })));
      expect(footprint.hasSurrogates).toBe(true);
      queries.forEach((query, index) => {
        expect(expected[index], query).not.toEqual([]);
        for (const options of [{ footprint }, {}]) {
          const rewritten = rewriteQuery(query, { namespace, incoming, ...options });
          expect(answers(stored, rewritten), rewritten).toEqual(expected[index]);
        }
      });
    }
  });
});
