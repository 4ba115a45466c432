import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesOf, parsed } from '../support/documents';
import { expanded, factorized } from '../support/engine';
import { rowsOf } from '../support/oracle';
import { runs } from '../support/seeds';

/** As an object, through a prefix and as a datatype; the annotation keeps the last statement from the scanner. */
function resolutions(base: string, reference: string) {
  const text = `@base <${base}> . @prefix p: <${reference}> .
    <e:s> <e:p> <${reference}> . <e:s> <e:q> p: . <e:s> <e:r> ""^^<${reference}> . <e:s> <e:t> <${reference}> ~ <e:x> .`;
  const lines = linesOf(parsed(text)).filter((line) => line.startsWith('<e:s>'));
  return lines.map((line) => /<([^<]*)> \.$/.exec(line)?.[1]);
}

test.each([
  ['file:/a/x.ttl', '../../g', 'file:/g'],
  ['file:/a/x.ttl', 'g', 'file:/a/g'],
  ['urn:x:y', 'g', 'urn:g'],
  ['urn:x:y', '../../g', 'urn:g'],
  ['urn:x:y', '.', 'urn:'],
  ['urn:x:y', '#g', 'urn:x:y#g'],
  ['urn:x:y?a/b', 'g', 'urn:g'],
  ['tag:a/b/c', '../g', 'tag:a/g'],
  ['http://h', 'g', 'http://h/g'],
  ['http://h/a?q#f', '', 'http://h/a?q'],
  ['http://h/a?q', '?', 'http://h/a?'],
  ['http://h/a/', 'g?x:y/../z', 'http://h/a/g?x:y/../z'],
  ['http://h/a/', '//o/../g', 'http://o/g'],
  ['HTTP://H:80/%7e/', 'é', 'HTTP://H:80/%7e/é'],
  ['http://h/', 'x:a/../b', 'x:a/../b'],
])('against <%s>, <%s> is <%s>', (base, reference, iri) => {
  expect(resolutions(base, reference)).toEqual([iri, iri, iri, iri]);
});

test('references resolve as in another parser', () => {
  // Without an authority, it too departs from the RFC.
  const bases = fc.constantFrom('http://h', 'http://h/', 'http://h/a/b/c?q', 'file:///a/b');
  const references = fc
    .tuple(
      fc.constantFrom('', '/'),
      fc.array(fc.constantFrom('.', '..', 'g', '.g', 'g..', '...'), { maxLength: 6 }),
      fc.constantFrom('', '?x/../y', '#x/../y:z'),
    )
    .map(([root, segments, suffix]) => root + segments.join('/') + suffix);
  fc.assert(
    fc.property(bases, references, (base, reference) => {
      const [[, , expected]] = rowsOf(`<e:s> <e:p> <${reference}> .`, 'turtle', base);
      expect(resolutions(base, reference).map((iri) => `<${iri}>`)).toEqual(Array(4).fill(expected));
    }),
    runs(500),
  );
});

test.each([
  ['urn:x:y', 'urn:g'],
  ['other:/b/y.ttl', 'other:/g'],
  ['file:/b/y.ttl', 'file:/g'],
])('a rewrite keeps the graph where the base changes to <%s>', (base, iri) => {
  const instance = (n: number) => `<e:s${n}> a <e:C> ; <e:p> <../../g> ; <e:q> 1 ; <e:r> 1 .\n`;
  const result = factorized(`@base <file:/a/x.ttl> .\n${instance(1)}${instance(2)}@base <${base}> .\n${instance(3)}`);
  expect(result).toContain('instanceOf');
  expect(linesOf(parsed(expanded(result))).filter((line) => line.includes('<e:p>'))).toEqual([
    '<e:s1> <e:p> <file:/g> .',
    '<e:s2> <e:p> <file:/g> .',
    `<e:s3> <e:p> <${iri}> .`,
  ]);
});
