// Rewritten queries on other engines than Oxigraph, whose answers by the standard are what they are held to.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { RDF, RDFS } from '../../../server/src/base/vocabulary';
import { rewriteQuery, type RewriteQueryOptions } from '../../../server/src/sparql/query/index';
import { startJena, withoutJena, type Jena } from '../../store/jena';
import { startVirtuoso, withoutVirtuoso, type Virtuoso } from '../../store/virtuoso';
import { answersAt, isError, loadVirtuoso } from './endpoints';
import { answers, byTheStandard, footprintFor, namespace, storeOf } from './oracle';
import { forOxigraph, KINDS, rounds, type Round } from './random-cases';
import { trig, type Quad } from './random-data';
import { PREFIX, READINGS, STORED, VARIANTS } from './readings';

const MOST_ROWS = 2000;

/** The queries with rows that the engine answers rightly on the original data, and those that it then gets wrong or fails on. */
async function compare(all: Iterable<Round>, load: (quads: Quad[], round: Round) => Promise<string>) {
  const [disagreements, failures, answered]: string[][] = [[], [], []];
  for (const round of all) {
    const [original, stored] = [round.original, round.stored].map((quads) => storeOf(forOxigraph(quads, round)));
    const fair = [];
    let url = await load(round.original, round);
    for (const { query, context } of round.queries) {
      const expected = answers(original, byTheStandard(query));
      if (expected.length > MOST_ROWS || String(await answersAt(url, query)) !== String(expected)) continue;
      fair.push({ rewritten: rewriteQuery(query, { ...round.options, alternatives: 'each' }), expected, context });
    }
    url = await load(round.stored, round);
    for (const { rewritten, expected, context } of fair) {
      if (expected.length > 0) answered.push(context);
      const found = await answersAt(url, rewritten);
      if (String(found) === String(expected)) continue;
      // If another engine finds the right rows by the same text, the departure is this one's.
      expect(answers(stored, byTheStandard(rewritten)), context).toEqual(expected);
      (isError(found) ? failures : disagreements).push(context);
    }
  }
  return { disagreements, failures, answered: answered.length };
}

async function expectSameRows(
  urls: string[],
  body: string,
  options: Omit<RewriteQueryOptions, 'namespace'>,
  rows: number,
) {
  const expected = await answersAt(urls[0], PREFIX + body);
  expect(isError(expected), expected[0]).toBe(false);
  expect(expected).toHaveLength(rows);
  const rewritten = rewriteQuery(PREFIX + body, { namespace, ...options });
  expect(await answersAt(urls[1], rewritten), rewritten).toEqual(expected);
}

describe.skipIf(withoutJena)('Jena', () => {
  let jena: Jena;
  let readings: string[];
  const load = async (text: string) => {
    const dataset = await jena.dataset();
    await dataset.load(text, undefined, { format: 'application/trig' });
    return dataset.url;
  };
  beforeAll(async () => {
    jena = await startJena();
    readings = [await load(READINGS), await load(STORED)];
  });
  afterAll(() => jena?.stop());

  it.each([false, true])('keeps the rows of random queries, footprint: %s', async (known) => {
    const all = Object.keys(KINDS).flatMap((kind) => [...rounds(kind as keyof typeof KINDS, known, 2)]);
    const { disagreements, failures, answered } = await compare(all, (quads) => load(trig(quads)));
    expect([...disagreements, ...failures]).toEqual([]);
    expect(answered).toBeGreaterThan(all.length * 5);
  });

  const APF = 'PREFIX apf: <http://jena.apache.org/ARQ/property#>\n';
  describe.each(VARIANTS)('$name', ({ options }) => {
    it.each([
      // A joined SELECT DISTINCT would lose half of these.
      ['SELECT ?r { { ?r :unit :u0 } UNION { ?r :station :s0 } ?r :note ?note }', 12],
      ['SELECT ?n { VALUES ?n { 1 1 } :r0 :unit :u0 }', 2],
      ['SELECT ?r { ?r :note ?note } VALUES ?r { :r0 :r0 }', 2],
      ['SELECT ?u { ?r :note ?note OPTIONAL { ?r :unit ?u } } VALUES ?r { :r0 :r0 }', 2],
      ['SELECT ?r { ?r :time ?t . { ?r :unit :u0 } UNION { ?r :unit :u0 } }', 12],
      ['SELECT * { ?r :time ?t . ?s :time ?u FILTER (?t = ?u) }', 12],
      [`${APF}SELECT * { ?r :unit ?u . ?u apf:splitIRI (?ns ?local) }`, 12],
      [`${APF}SELECT * { ?r :time ?t OPTIONAL { ?r apf:splitIRI (?ns ?local) ; :note ?n } }`, 12],
      [`${APF}SELECT * { ?r :note ?n FILTER (?n != "") ?both apf:concat (?n ?n) . ?r :unit ?u }`, 12],
      [`${APF}SELECT * { ?n apf:strSplit ("n0 n0" " ") . ?r :note ?n }`, 12],
      [`${APF}SELECT * { [ :unit _:unit ] :note ?n . _:unit apf:splitIRI ([] ?local) }`, 12],
      ['DESCRIBE :r0 ?s { :r1 :station ?s }', 6],
    ])('%s', (body, rows) => expectSameRows(readings, body, options, rows));
  });

  it.each([true, false])("finds a container's items, which it computes, footprint: %s", async (known) => {
    const bag = `a <${RDF}Bag> ; <${RDF}_1> :item`;
    const stored = `${PREFIX}:a <urn:fsp:instanceOf> <urn:fsp:B> ; <${RDF}_2> :other . <urn:fsp:B> ${bag} .`;
    const urls = [await load(`${PREFIX}:a ${bag} ; <${RDF}_2> :other .`), await load(stored)];
    const options = { incoming: false, footprint: known ? footprintFor(stored) : undefined };
    await expectSameRows(urls, `SELECT * { ?bag <${RDF}_1> ?first ; <${RDFS}member> ?item }`, options, 2);
  });
});

describe.skipIf(withoutVirtuoso)('Virtuoso', () => {
  let virtuoso: Virtuoso;
  let readings: string[];
  beforeAll(async () => {
    virtuoso = await startVirtuoso();
    const texts = Object.entries({ 'urn:original': READINGS, 'urn:stored': STORED });
    const loads = texts.map(
      ([graph, text]) =>
        `DB.DBA.TTLP ('${text.replace(/PREFIX (.*)/, '@prefix $1 .').replaceAll('\n', ' ')}', '', '${graph}');`,
    );
    const index = "DB.DBA.RDF_OBJ_FT_RULE_ADD (null, null, 'all'); DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ ();";
    await virtuoso.sql(`${loads.join(' ')} ${index}`);
    readings = texts.map(([graph]) => `${virtuoso.url}?default-graph-uri=${graph}`);
  });
  afterAll(() => virtuoso?.stop());

  // It gets a fifth of the original queries wrong, and takes minutes to compile some with incoming edges.
  it('gives random queries their rows, or now and then fails to compile one', async () => {
    const all = [...rounds('stars', true, 3), ...rounds('stars', false, 1), ...rounds('outgoing edges', true, 2)];
    const { disagreements, failures, answered } = await compare(all, (quads) => loadVirtuoso(virtuoso, quads, false));
    expect(answered).toBeGreaterThan(all.length * 4);
    expect(disagreements).toEqual([]);
    expect(failures.length, failures.join('\n')).toBeLessThan(answered * 0.1);
  });

  describe.each(VARIANTS)('$name', ({ options }) => {
    it.each([
      ['SELECT ?r { { ?r :unit :u0 } UNION { ?r :station :s0 } ?r :note ?note }', 12],
      ['PREFIX bif: <bif:> SELECT ?r { ?r :note ?n . ?n bif:contains "n0" }', 6],
      ['SELECT * { ?r :unit ?u ; :note ?n . FILTER (bif:contains(?n, "n1")) . ?r :time ?t }', 6],
      ['SELECT ?r { ?r rdf:type :Reading }', 12],
      ['SELECT ?class (COUNT(?r) AS ?n) { ?r a ?class } GROUP BY ?class', 1],
      ['SELECT * { :r0 ?p ?o }', 5],
      ['SELECT * { :r0 :unit :nothing }', 0],
      ['SELECT ?r { ?r :time ?t MINUS { ?t a ?class } }', 12],
      ['SELECT ?r ?o { ?r :time ?t . { ?r :unit :u0 } UNION { ?o :note "n0" ; :station ?s } ?o :unit :u0 }', 108],
      ['SELECT DISTINCT ?r { ?r :station/:unknown|(:unit|:note) :u0 }', 6],
    ])('%s', (body, rows) => expectSameRows(readings, body, options, rows));
  });

  it('keeps the equal rows of VALUES beside a UNION', () => {
    const body = 'SELECT * { ?r :note ?n . { ?r :unit :u0 } UNION { ?o :station :s0 } VALUES ?r { :r0 :r0 } }';
    return expectSameRows(readings, body, { incoming: false }, 14);
  });
});
