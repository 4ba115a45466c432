import { describe, expect, it } from 'vitest';
import { Refusal } from '../../../server/src/base/refusal';
import { expansionUpdate } from '../../../server/src/sparql/axioms';
import { rewriteQuery, type RewriteQueryOptions } from '../../../server/src/sparql/query/index';
import { answers, footprintFor, namespace, storeOf } from './oracle';

const PREFIXES = 'PREFIX : <http://example.org/>\nPREFIX fsp: <urn:fsp:>\n';
const REIFIES = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>';
const SHARED = `a :Reading ; :unit :celsius ; :value 20 ; :dotted.name 1 ; :tags ( ) ; ${REIFIES} <<( :c :near :a )>>`;
const OWN = ':a :time 1 . :b :time 2 . :c a :Station ; :value 7 ; :near :a ; :list (:a :b) .';
const STORED = `${PREFIXES}:a fsp:instanceOf fsp:R . :b fsp:instanceOf fsp:R . fsp:R ${SHARED} . ${OWN}`;
const ORIGINAL = `${PREFIXES}:a ${SHARED} . :b ${SHARED} . ${OWN}`;
const footprint = footprintFor(STORED);

const rewrite = (query: string, options: Partial<RewriteQueryOptions> = {}) =>
  rewriteQuery(query, { namespace, incoming: false, ...options });

const check = (before: string, after: string) =>
  expect(rewrite(PREFIXES + before, { footprint })).toBe(PREFIXES + after);

describe('the text', () => {
  it('may have a very long line', () => {
    const values = Array.from({ length: 10_000 }, (_, n) => `:r${n}`).join(' '.repeat(500));
    check(
      `ASK { VALUES ?r { ${values} } ?r :unit ?u }`,
      `ASK { VALUES ?r { ${values} }\n  ?r fsp:instanceOf ?r_sg .\n  ?r_sg :unit ?u .\n}`,
    );
  });

  it('ends a comment at a carriage return', () => {
    const query = `# Units\n${PREFIXES}SELECT ?u {\n  ?r :time ?t . # when\n  ?r :unit ?u .\n} # end`;
    expect(rewrite(query.replaceAll('\n', '\r'))).toBe(rewrite(query).replaceAll('\n', '\r'));
  });

  it('keeps comments, other statements and indentation', () =>
    check(
      `# Readings
SELECT * WHERE {
\t?r   :time   ?t .  # as written

\t?r a :Reading ; # the class
\t   # its unit
\t   :unit ?u .
\tOPTIONAL { ?t :value ?v }
}`,
      `# Readings
SELECT ?r ?t ?u ?v WHERE {
\t?r   :time   ?t .  # as written

\t?r fsp:instanceOf ?r_sg .
\t?r_sg a :Reading . # the class
\t# its unit
\t?r_sg :unit ?u .
\tOPTIONAL { ?t :value|fsp:instanceOf/:value ?v . }
}`,
    ));

  it('goes on from a surrogate that is found already', () =>
    check(
      'SELECT ?r ?u { ?r a :Reading OPTIONAL { ?r :unit ?u FILTER (isIRI(?u)) } }',
      'SELECT ?r ?u {\n  ?r_sg a :Reading .\n  ?r fsp:instanceOf ?r_sg . OPTIONAL { ?r_sg :unit ?u . FILTER (isIRI(?u)) } }',
    ));

  it('breaks up a group on one line when it grows', () =>
    check(
      'SELECT ?r {\n    ?s :near ?r\n    OPTIONAL { ?r :unit ?u }\n}',
      'SELECT ?r {\n    ?s :near ?r\n' +
        '    OPTIONAL {\n        ?r fsp:instanceOf ?r_sg .\n        ?r_sg :unit ?u .\n    }\n}',
    ));

  it.each([
    'SELECT * { ?r :time ?t . [] :near ?r }',
    'SELECT * { ?s a :Station ; :near+ ?r }',
    'SELECT * { ?s :near* :a }',
    'SELECT * { ?s :unknown ?o }',
    'SELECT DISTINCT ?u { ?r a :Reading ; :unit ?u }',
    'SELECT * { SERVICE <http://example.org/sparql> { ?r :unit ?u } }',
  ])('leaves alone %s', (query) => check(query, query));

  it('declares the link after the prologue, with its line ends and letter case', () => {
    expect(rewrite('prefix fsp: <urn:mine:> # taken\r\nask {\r\n  fsp:a fsp:p* ?o\r\n}')).toBe(
      'prefix fsp: <urn:mine:> # taken\r\nprefix fsp2: <urn:fsp:>\r\n' +
        'ask {\r\n  fsp:a (fsp:p|fsp2:instanceOf/fsp:p)* ?o .\r\n}',
    );
  });

  it('keeps a query on one line, and its byte-order mark first', () => {
    expect(rewrite('\uFEFFASK { <a:a> <a:p> 1 . ?s <a:p>+ 2 }', { namespace: 'http://example.org/f#' })).toMatch(
      /^\uFEFFPREFIX fsp: <http:\/\/example.org\/f#> ASK \{ [^\n]*fsp:instanceOf[^\n]*$/,
    );
  });
});

describe.each([undefined, footprint])('the rows, variant %#', (known) => {
  it.each([
    'SELECT*{?r :unit?u}',
    'SELECT * { $r :unit ?u ; :value $v . ?r :time ?t ; ; }',
    'SELECT * { :a :unit :celsius }',
    'SELECT (COUNT(*) AS ?n) { :a :unit :celsius }',
    'SELECT (COUNT(*) AS ?n) { { SELECT * { [] :unit [] } } }',
    'SELECT (COUNT(DISTINCT *) AS ?n) { { ?r :unit ?u } UNION { ?r :unit ?u } }',
    'SELECT * { ?r :value ?v } VALUES (?r ?extra) { (:a 1) (:c UNDEF) }',
    'SELECT * { ?r :unit ?u VALUES ?never { UNDEF } }',
    'SELECT ?u { _:r :unit ?u FILTER (true) _:r :time ?t }',
    'SELECT DISTINCT ?u { _:r :unit ?u FILTER (true) _:r :time 1 }',
    'SELECT * { ?s :list (?first [ :unit ?u ]) }',
    'SELECT * { ?r :tags () ; :dotted\\.name ?one }',
    'SELECT * { ?r :time ?t FILTER NOT EXISTS { ?r :unit """two\n# lines""" } }',
    'SELECT * { << :c :near ?x >> :time ?t }',
    'SELECT * { :c :near ?x ~ ?r {| :unit ?u |} {| :time ?t |} }',
    `SELECT * { ?r ${REIFIES} <<( [] ?p ?o )>> }`,
    'SELECT * { ?s :near* ?o FILTER (!isBlank(?s)) }',
    'SELECT * { OPTIONAL { fsp:R ?p ?o } }',
    'SELECT * { OPTIONAL { ?s ?p ?o FILTER (?p = fsp:instanceOf) } }',
    'SELECT ?r (EXISTS { ?r a :Reading } AS ?is) { ?r :value ?v }',
    'SELECT ?r { ?r :value ?v } ORDER BY DESC(EXISTS { ?r a :Reading }) ?r LIMIT 1',
    'SELECT ?r { ?r :value ?v } GROUP BY ?r HAVING (EXISTS { ?r a :Reading })',
    'SELECT (SUM(IF(EXISTS { ?r a :Reading }, 1, 0)) AS ?n) { ?r :value ?v }',
    'SELECT ?is (COUNT(*) AS ?n) { ?r :value ?v } GROUP BY (EXISTS { ?r a :Reading } AS ?is)',
    'SELECT DISTINCT ?u ?new { ?r :unit ?u BIND (BNODE() AS ?new) }',
    'SELECT ?u { ?r :unit ?u } OFFSET 1',
    'CONSTRUCT WHERE { ?r :unit ?u ; :time ?t }',
    'CONSTRUCT { [] :unit ?u } { ?r :unit ?u }',
    'SELECT * { ?r :unit ?u VALUES ?r { :a :a :b } }',
    'SELECT * { ?r :unit ?u VALUES?n{-1 -1 "a"@en"a"@en undef "1" ^^ :t # )\n "1"^^:t UNDEF}}',
    'SELECT * { ?r :unit ?u VALUES ?n { <<( :a :b 1 )>> <<( :a :b 1 )>> } }',
    'SELECT * { ?r :unit ?u VALUES (?r ?n) { (:a <<(:a :b 1)>>) (:a <<(:a :b 1)>>) (:b ")") } }',
    'SELECT * { ?r :unit ?u OPTIONAL { VALUES (?r) { (:a) (:a) (UNDEF) } } }',
    'SELECT * { ?r :unit ?u VALUES () { () () } }',
    'SELECT * { ?r :unit ?u { VALUES ?n { 1 1 } } UNION { VALUES ?n { 1 1 } } }',
    'SELECT * { ?r :unit ?u VALUES ?r { :a <http://example.org/a> } }',
    'SELECT * { ?r :unit ?u VALUES (?r ?n) { (:a UNDEF) (:a "1") } }',
    'SELECT ?u { [] :unit ?u . [] :near/:time ?t }',
    'SELECT * { ?r a ?class }',
    'SELECT * { { ?r :unit ?u } UNION { GRAPH ?g { ?r :unit ?u } } }',
    'BASE <http://example.org/x/> SELECT * { ?r <../unit> ?u ; a <../Reading> }',
  ])('%s', (body) => {
    const expected = answers(storeOf(ORIGINAL), PREFIXES + body);
    expect(expected).not.toEqual([]);
    expect(answers(storeOf(STORED), rewrite(PREFIXES + body, { footprint: known }))).toEqual(expected);
  });
});

it('keeps a subject that names its graph', () => {
  const inGraph = (turtle: string) => `${PREFIXES}:a { ${turtle.slice(PREFIXES.length)} }`;
  const query = `${PREFIXES}SELECT * { GRAPH ?g { ?g a ?class } }`;
  const rewritten = rewrite(query, { footprint: footprintFor(inGraph(STORED)) });
  expect(answers(storeOf(inGraph(STORED)), rewritten)).toEqual(answers(storeOf(inGraph(ORIGINAL)), query));
});

describe('refusals, with § at their place', () => {
  it.each([
    ['SELECT * { ?s ?p §}', 'Syntax error: unexpected }'],
    ['SELECT * {§ \n', 'ends too soon, expected }'],
    ['SELECT * { ?s ?p §"open }', 'cannot read "open'],
    ['SELECT * { ?s ?p ?o BIND (1 AS §?o) }', 'already bound'],
    ['DESCRIBE ?s :a { ?s §fsp:instanceOf ?o }', 'rewritten already'],
    ['§DELETE WHERE { ?s :unit ?o }', 'update'],
    ['SELECT * { ?s :p/§fsp:instanceOf ?o }', 'rewritten already'],
    ['SELECT §* { [] :unit [] }', 'without variables'],
    ['SELECT * FROM :g FROM :h { ?s :p §?o }', 'Several FROM'],
  ])('%s', (marked, cause) => {
    const query = PREFIXES + marked;
    const attempt = () => rewrite(query.replace('§', ''), { incoming: true });
    expect(attempt).toThrow(Refusal);
    expect(attempt).toThrow(cause);
    expect(attempt).toThrow(expect.objectContaining({ offset: query.indexOf('§') }));
  });

  it('an empty text, endless nesting, and a namespace that is no IRI', () => {
    expect(() => rewrite('# nothing')).toThrow('no query');
    expect(() => rewrite(`ASK ${'{'.repeat(20_000)}${'}'.repeat(20_000)}`)).toThrow('nested too deeply');
    expect(() => rewrite('ASK {}', { namespace: 'urn:a> }' })).toThrow('absolute IRI');
    expect(() => expansionUpdate('urn:a> }')).toThrow('absolute IRI');
  });
});
