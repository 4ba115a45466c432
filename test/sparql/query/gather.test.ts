import { describe, expect, it } from 'vitest';
import { mergeFootprints } from '../../../server/src/sparql/footprint';
import { rewriteQuery } from '../../../server/src/sparql/query/index';
import { answers, footprintFor, namespace, storeOf } from './oracle';
import { READINGS, STORED as STORED_READINGS } from './readings';

const PREFIXES = 'PREFIX : <http://example.org/>\nPREFIX fsp: <urn:fsp:>\n';
const SHARED = 'a :Reading ; :unit :celsius';
const OWN = ':a :time 1 ; :note "n" . :b :time 2 . :c :time 3 ; :near :a .';
const STORED = `${PREFIXES}:a fsp:instanceOf fsp:R . :b fsp:instanceOf fsp:R . fsp:R ${SHARED} . ${OWN}`;
const ORIGINAL = `${PREFIXES}:a ${SHARED} . :b ${SHARED} . ${OWN}`;

/** Checks the rows too. */
function rewritten(body: string, footprint = footprintFor(STORED), [original, stored] = [ORIGINAL, STORED]) {
  const query = rewriteQuery(PREFIXES + body, { namespace, incoming: false, footprint });
  const expected = answers(storeOf(original), PREFIXES + body);
  expect(expected).not.toEqual([]);
  expect(answers(storeOf(stored), query), query).toEqual(expected);
  return query.slice(PREFIXES.length);
}

describe('a pattern', () => {
  it('moves up past BIND, and the columns keep their order', () => {
    expect(rewritten('SELECT * {\n  ?r :time ?t # when\n  BIND (?t + 1 AS ?next)\n  ?r :unit ?u\n}')).toBe(
      'SELECT ?r ?t ?next ?u {\n  ?r_sg :unit ?u .\n  ?r fsp:instanceOf ?r_sg ;\n    :time ?t . # when\n  BIND (?t + 1 AS ?next)\n}',
    );
  });

  it('moves up past an OPTIONAL that shares only bound variables with it', () => {
    expect(rewritten('SELECT * { ?r :time ?t OPTIONAL { ?r :note ?n } . ?r :unit ?u }')).toMatch(/:unit.*OPTIONAL/s);
  });

  it.each([
    'SELECT * { ?r :time ?t OPTIONAL { ?r :note ?u } ?r :unit ?u }',
    'SELECT * { ?r :time ?t BIND (COALESCE(?u, 0) AS ?early) ?r :unit ?u }',
    'SELECT * { ?r :time ?t BIND (:celsius AS ?u) ?r :unit ?u }',
    'SELECT * { ?r :time ?t BIND (RAND() < 2 AS ?x) ?r :unit ?u }',
    'SELECT * { ?r :time ?t MINUS { ?other :unknown ?u } ?r :unit ?u }',
  ])('stays last in %s', (body) => expect(rewritten(body)).toMatch(/(OPTIONAL|BIND|MINUS).*:unit/s));

  it('goes into each branch of the UNION that starts its group', () => {
    const query = rewritten('SELECT ?r { { ?r :time 1 } UNION { ?r :time ?t FILTER (?t > 0) } ?r :unit [] }');
    expect(query.match(/:unit/g)).toHaveLength(2);
  });

  it.each([
    'SELECT ?r { { ?r :time 1 } UNION { ?r :time ?t FILTER (!BOUND(?u)) } ?r :unit ?u }',
    'SELECT ?r { { ?r :time 1 } UNION { ?r :time 2 } ?r :unit _:u }',
    'SELECT ?r { { ?r :time 1 } UNION { ?r :time ?t OPTIONAL { ?r :note ?u } } ?r :unit ?u }',
  ])('is not copied in %s', (body) => expect(rewritten(body).match(/:unit/g)).toHaveLength(1));
});

describe('an OPTIONAL', () => {
  const SURE = 'SELECT * { ?r a :Reading OPTIONAL { ?r :unit ?u ; :time ?t } . }';

  it('is joined if every subject has its predicates', () => expect(rewritten(SURE)).not.toContain('OPTIONAL'));

  it.each([
    'SELECT * { ?r :time ?t OPTIONAL { ?r :unit ?u } }',
    'SELECT * { ?r a :Reading OPTIONAL { ?r :unit ?u ; :note ?n } }',
    'SELECT * { ?r a :Reading OPTIONAL { ?r :time 1 } }',
    'SELECT * { ?r a :Reading OPTIONAL { ?r :time ?x ; :unit ?x } }',
    'SELECT * { ?r a :Reading ; :time ?x OPTIONAL { ?r :unit ?x } }',
    'SELECT * { ?r a :Reading OPTIONAL { ?r :time ?t FILTER (?t > 1) } }',
    'SELECT * { ?r a :Reading OPTIONAL { # a comment\n ?r :unit ?u } }',
    'SELECT * { ?r :time ?t FILTER EXISTS { ?r a :Reading OPTIONAL { ?r :unit ?t } } }',
  ])('stays in %s', (body) => expect(rewritten(body)).toContain('OPTIONAL'));

  it('stays where files describe one subject together', () => {
    const more = [':d :x 1 .', ':d :y 1 .', ':e :x 1 ; :y 1 ; :z 1 .'].map((text) => PREFIXES + text);
    const footprint = mergeFootprints([STORED, ...more].map((text) => footprintFor(text)));
    const texts = [ORIGINAL, STORED].map((text) => [text, ...more].join('\n')) as [string, string];
    expect(rewritten('SELECT * { ?r :unit ?u . ?s :x ?x ; :y ?y OPTIONAL { ?s :z ?z } }', footprint, texts)).toContain(
      'OPTIONAL',
    );
  });
});

it('joins no subquery to a UNION, from which Virtuoso would lose rows', () => {
  const texts = [READINGS, STORED_READINGS];
  const beside = (other: string) => rewritten(`SELECT * { ?r :note ?n ${other} }`, footprintFor(texts[1]), texts);
  expect(beside('{ ?s :name "North" }')).toContain('{ SELECT');
  expect(beside('{ ?s :name "North" } UNION { ?s :name "South" }')).not.toContain('{ SELECT');
});
