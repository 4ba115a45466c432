import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { finish } from '../../server/src/base/work';
import { parse, type ParsedDocument } from '../../server/src/syntax/document';
import { type Format, formatOfFile, isLineBased } from '../../server/src/syntax/format';
import { Run } from '../../server/src/syntax/plain/run';
import { Scanner } from '../../server/src/syntax/plain/scanner';
import { plainTokens } from '../../server/src/syntax/plain/tokens';
import { openGraphTerm } from '../../server/src/syntax/reader';
import { Scope } from '../../server/src/syntax/terms/scope';
import { StatementParser } from '../../server/src/syntax/n3/statement-parser';
import { StatementKind, Triples } from '../../server/src/syntax/tables';
import { Terms } from '../../server/src/syntax/terms/terms';
import { linesOf } from '../support/documents';
import { publishedSavings, readData, withoutData } from '../support/public-data';
import { randomDocuments } from '../support/random-documents';
import { runs } from '../support/seeds';
import { apply, edits, FRAGMENTS, stateOf } from './support';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

/** With the number of statements that the scanner read, and n3 did not. */
function read(text: string, format: Format, options = {}) {
  const deliver = vi.spyOn(Run.prototype, 'deliver');
  try {
    return { document: finish(parse(text, format, options)), scanned: deliver.mock.calls.length };
  } finally {
    deliver.mockRestore();
  }
}

/** Labels that stand for other nodes turn the scanner off. */
function byN3(text: string, format: Format) {
  const { document, scanned } = read(text, format, { labels: new Map([['unused', 1]]) });
  expect(scanned).toBe(0);
  return document;
}

function tokensByN3(document: ParsedDocument, statement: number) {
  const { offset, scope, openGraph } = document.startOf(statement);
  let found;
  const ignore = () => undefined;
  const listener = { anonymous: ignore, quad: ignore, problem: ignore, statement: (tokens) => !!(found = tokens) };
  const parser = new StatementParser(document.format, { scope, graph: openGraphTerm(openGraph) }, listener);
  parser.parse(`${document.textOf(document.extentOf(statement))}\n`, offset, false);
  return found;
}

function checkTokens(document: ParsedDocument, step = 1) {
  for (let statement = 0; statement < document.statementCount; statement += step) {
    if ([StatementKind.Triples, StatementKind.Directive].includes(document.kindOf(statement)))
      expect(document.layoutOf(statement).tokens).toEqual(tokensByN3(document, statement));
  }
}

/** Returns how many statements the scanner read: with none, n3 was compared with itself. */
function check(text: string, format: Format) {
  const { document, scanned } = read(text, format);
  expect(stateOf(document)).toEqual(stateOf(byN3(text, format)));
  checkTokens(document);
  return scanned;
}

const PADDING_STATEMENTS = 2;

/** n3 reads a stretch from the directives on, which the first comment uses up. The second keeps the window's end away. */
function padded(statement: string, format: Format, base = '') {
  const head = !isLineBased(format) ? `${base}@prefix ex: <e:> . @prefix : <é/> . @prefix true: <t:> .` : '';
  return `${head}\n#${'-'.repeat(600)}\n<a:s> <a:p> <a:o> .\n<a:s> <a:p> <a:o> .\n${statement}\n#${'-'.repeat(2000)}\n`;
}

describe('the scanner reads what n3 reads', () => {
  test('in damaged documents', () => {
    let scanned = 0;
    fc.assert(
      fc.property(randomDocuments, edits, ({ text, format }, changes) => {
        scanned += Number(check(changes.slice(0, 2).reduce(apply, text), format) > 0);
      }),
      runs(200),
    );
    expect(scanned).toBeGreaterThan(runs(200).numRuns / 2);
  });

  test('in statements at the edge of what it accepts', () => {
    const pieces = fc.constantFrom(
      ...FRAGMENTS,
      ...`e E 1 - + . t a b : _ " ' / ? .. ../ % %4f \0 true false ex: ex:t ^^ex:t <a:b> <c> [] -GB --ltr`.split(' '),
      ...'é × ͅ ; 日 、 \u3000 \u2028 \ud7ff 😀 @version @abcdefghi'.split(' '),
      ...String.raw`\t \b \' \- \. \x \u0041 \u000a \u0022 \u0000 \u00e9 \u20AC \ud800 \U0001F600 \U00110000`.split(
        ' ',
      ),
      ...[`^^<${XSD}string>`, `^^<${RDF}langString>`, ' ', '\t'],
    );
    const word = fc.array(pieces, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
    const places = fc.constantFrom(
      '<a:s> <a:p> § .',
      '<a:s> <a:p> §.',
      '<a:s> <a:p> <a:o> § .',
      '<a:s> <a:p> <a:o> .§',
      '§ <a:p> <a:o> .',
      '§<a:s> <a:p> <a:o> .',
      '[§] <a:p> <a:o> .',
      '[ <a:p> 1 ] § .',
      '<a:s> <a:p> [ <a:q> §], [ <a:q> 1 ; ] § .',
      '<a:s> <a:p> [ <a:q> [ <a:r> 1 § ] .',
      '<a:s> § <a:o> .',
      '<a:s> <a:p> ( § ), (ex:a 1 §) § .',
      '<a:s> <a:p> ( [ <a:q> (§) ] "x"§ [] ) .',
      '<a:s> <a:p> ( 1 ex:a§ ) ; <a:q> () .',
      '§ { <a:s> <a:p> 1 }',
      'GRAPH § { <a:s> <a:p> 1 . }',
      'ex:g {§ <a:s> <a:p> 1 ; } <a:s> <a:p> 2 .',
      '{ <a:s> <a:p> ex:o§ } <a:s> <a:p> 2 .',
      '_:g { § }§',
      '<a:s> ex:§ .',
      'ex:s§ 1 .',
      '<a:s> <a:p> "§" .',
      "<a:s> <a:p> '§' .",
      '<a:s> <a:p> """§""" .',
      "<a:s> <a:p> '''§''' .",
      '<a:s> <a:p> "x"§ .',
      '<a:s> <a:p> "x"@en§ .',
      '<a:s> <a:p> ex:§; ex:q 1§ .',
      'ex:name ex:name ex:name§ .',
      '<a:s> <a:p> ex:a§, :§ .',
      '<a:s> <a:p> <a:§> .',
      '<a:s> <a:p> <§> .',
      '<a:s> <a:p> <a§>, <#§> .',
      '<a:s> <a:p> <../§>, <../../a§> .',
      '<a:s> <a:p> _:a§ .',
    );
    const base = fc
      .constantFrom('http://h', 'http://h/a/b?q/r#f', 'http://h/a/../b/.', 'urn:x:y', 'file:///', '../')
      .map((iri) => `@base <${iri}> .`);
    const formats = fc.constantFrom('turtle', 'trig', 'nquads');
    const probes = { accepted: 0, left: 0 };
    fc.assert(
      fc.property(word, places, formats, fc.option(base, { nil: '' }), (text, place, format, base) => {
        const probe = place.replaceAll('§', () => text);
        const scanned = check(padded(probe, format, base), format);
        if (probe.isWellFormed()) expect(scanned).toBeGreaterThanOrEqual(PADDING_STATEMENTS);
        probes[scanned > PADDING_STATEMENTS ? 'accepted' : 'left']++;
      }),
      runs(3000),
    );
    expect(Math.min(probes.accepted, probes.left), JSON.stringify(probes)).toBeGreaterThan(runs(3000).numRuns / 20);
  });

  test('in a statement of more terms than are interned together, whole or broken at its end', () => {
    const objects = Array.from({ length: 3000 }, (_, index) => `"é${index % 1100}", ex:o${index % 700} `).join(', ');
    for (const end of ['.', '? .']) check(padded(`ex:s ex:p ${objects}${end}\nex:s ex:p "é5" .`, 'turtle'), 'turtle');
  });

  test('under a namespace too long for it', () => {
    check(padded(`@prefix long: <a:${'x'.repeat(5000)}> .\n${'long:s long:p 1 .\n'.repeat(900)}`, 'turtle'), 'turtle');
  });

  test.skipIf(withoutData).each(publishedSavings())('in $file', ({ file }) => {
    const [text, format] = [readData(file), formatOfFile(file)];
    const { document, scanned } = read(text, format);
    expect(scanned).toBeGreaterThan(0);
    expect(linesOf(document).join('\n') === linesOf(byN3(text, format)).join('\n')).toBe(true);
    checkTokens(document, Math.ceil(document.statementCount / 200));
  });
});

describe('what does not need n3', () => {
  const scope = Scope.root().withPrefix('ex', 'e:');

  function scanned(text: string, format: Format) {
    const terms = new Terms();
    const run = new Run(terms, new Triples(), () => terms.newAnonymous());
    const scanner = new Scanner(format, run);
    scanner.window.load(text);
    return { terms, run, scanner, end: scanner.scan(0, scope, false) };
  }

  test.each([
    ['ntriples', String.raw`_:a <a:p> "caf\u00E9\t😀"@fr-CA .`],
    ['ntriples', `# note\n<a:é> <a:p> "1"^^<${XSD}string> .`],
    ['nquads', '<a:s>\t<a:p>\t<a:o>\t_:g.'],
    ['turtle', 'ex:s a ex:C, ex:D ; # note\n ex:p 1, -2.5, 3e8, true ; .'],
    ['turtle', String.raw`ex:Café ex:a.b ex:%20\(日本\):x .`],
    ['turtle', `[] ex:p [ ex:q [], 'it"s', """a\n"b" """^^ex:t ] .`],
    ['turtle', '[ ex:p <#me>, <people/ada.ttl>, <../../up> ] .'],
    ['turtle', 'ex:s ex:p (), (1 "a" [ ex:q (ex:b) ] ex:c) .'],
    ['ntriples', String.raw`<a:Z\u00FCrich\u0041> <a:p> <a:\U0001F600> .`],
  ])('reading %s: %s', (format, statement) => {
    expect(scanned(`\n${statement}\n`, format as Format).end).toBe(1 + statement.length);
    check(padded(statement, format as Format), format as Format);
  });

  test('reading graphs, and nothing that is cut off', () => {
    const statements = ['GRAPH ex:g {', ' ex:s ex:p 1 }', ' {', ' ex:s ex:p 2 .', ' }'];
    const { terms, run, scanner, end } = scanned(`${statements.join('')} ex:s ex:p "${'x'.repeat(5000)}`, 'trig');
    const graphs = statements.map(() => {
      run.deliver(run.openGraph);
      return run.openGraph;
    });
    expect(graphs).toEqual([terms.findIri('e:g') + 1, 0, 1, 1, 0]);
    expect([end, run.isDelivered, scanner.needsMoreText]).toEqual([statements.join('').length, true, true]);
  });

  test.each([
    '<../s> ex:p (1 ex:a), <#o> .',
    '<a:s> <a:p> "x"^^<a:t> <a:g> .',
    'ex:s ex:p "a\\n", """b\n"c" """ .',
    '_:s a ex:C, ex:D ; # note\n ex:p 1, -2.5, true, "x"@en-GB, [ ex:q "y"^^ex:t ] ; .',
  ])('the tokens of %s', (statement) => {
    expect(plainTokens(statement, 0, scope)?.at(-1)).toMatchObject({ type: '.', end: statement.length });
  });
});
