import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '../../server/src/base/work';
import { parse, type ParsedDocument } from '../../server/src/syntax/document';
import { formatOfFile } from '../../server/src/syntax/format';
import { LiveDocument } from '../../server/src/syntax/live-document';
import { linesOf, parsed } from '../support/documents';
import { canonical, rowsOf } from '../support/oracle';
import { publishedSavings, readData, withoutData } from '../support/public-data';
import { randomDocuments } from '../support/random-documents';
import { runs } from '../support/seeds';

const FRAGMENTS = [
  '',
  '"""',
  "'''",
  '"',
  '<',
  '>',
  '.',
  ' . ',
  ';',
  ',',
  '[',
  ']',
  '(',
  ')',
  '{',
  '}',
  '{|',
  '|}',
  '<<',
  '>>',
  '<<(',
  ')>>',
  '~',
  '#',
  '\n',
  '\r',
  '\\',
  '^^',
  '@',
  '@en',
  ':',
  'x',
  '5',
  '_:',
  ' a ',
  '\ufeff',
  '\ud83d',
  '=>',
  'GRAPH ',
  'PREFIX ',
  '\n@prefix ex: <http://changed.example/> .\n',
  '\n@base <b/> .\n',
];
const edits = fc.array(
  fc.record({ at: fc.nat(), removed: fc.constantFrom(0, 0, 1, 2, 9, 60), inserted: fc.constantFrom(...FRAGMENTS) }),
  { minLength: 1, maxLength: 8 },
);

function apply(text: string, { at, removed, inserted }) {
  const start = at % (text.length + 1);
  return text.slice(0, start) + inserted + text.slice(start + removed);
}

function stateOf(document: ParsedDocument) {
  return {
    triples: linesOf(document),
    problems: document.problems,
    statements: Array.from({ length: document.statementCount }, (_, statement) => [
      document.extentOf(statement),
      document.triplesOf(statement),
      document.kindOf(statement),
      document.scopeOf(statement + 1).prefixes(),
    ]),
  };
}

test('any sequence of edits ends in the state of a fresh parse', () => {
  fc.assert(
    fc.property(randomDocuments, edits, ({ text, format }, changes) => {
      const live = finish(LiveDocument.open(text, format));
      const versions = [text];
      for (const change of changes) versions.push(apply(versions[versions.length - 1], change));
      // And back again, as when the typing is undone.
      for (const version of [...versions, ...versions.toReversed()]) {
        finish(live.update(version));
        expect(stateOf(live.parsed)).toEqual(stateOf(parsed(version, format)));
      }
    }),
    runs(200),
  );
});

test('damaged text never throws, and everything reported lies inside it', () => {
  fc.assert(
    fc.property(randomDocuments, edits, ({ text, format }, changes) => {
      const damaged = changes.reduce(apply, text);
      const document = parsed(damaged, format);
      const spans = Array.from({ length: document.triples.count }, (_, triple) =>
        Object.values(document.spansOf(triple)),
      ).flat();
      expect(
        [...spans, ...document.problems].filter(
          ({ start, end }) => !(start >= 0 && start <= end && end <= damaged.length),
        ),
      ).toEqual([]);
    }),
    runs(600),
  );
});

test('what we accept after damage, another parser reads as the same graph', () => {
  fc.assert(
    fc.property(randomDocuments, edits, ({ text, format }, [change]) => {
      const base = format.startsWith('n') ? '' : '@base <http://base.example/a/b/c> .\n';
      const damaged = base + apply(text.replace('\ufeff', ''), change);
      const document = parsed(damaged, format);
      if (document.errors.length > 0) return;
      expect(canonical(rowsOf(linesOf(document).join('\n'), 'nquads'))).toEqual(canonical(rowsOf(damaged, format)));
    }),
    runs(600),
  );
});

test('the shortcut for lines of IRIs finds the spans that n3 finds', () => {
  fc.assert(
    fc.property(
      randomDocuments.filter(({ format }) => format === 'ntriples'),
      ({ text }) => {
        const layouts = (document: ParsedDocument) =>
          Array.from({ length: document.statementCount }, (_, statement) => document.layoutOf(statement));
        expect(layouts(parsed(text, 'ntriples'))).toEqual(layouts(parsed(text, 'turtle')));
      },
    ),
    runs(50),
  );
});

describe('the shortcuts read what n3 reads', () => {
  function check(text: string, format) {
    // Labels that stand for other nodes turn the shortcuts off.
    const byN3 = finish(parse(text, format, { labels: new Map([['unused', 1]]) }));
    expect(stateOf(parsed(text, format))).toEqual(stateOf(byN3));
  }

  test('in damaged documents', () => {
    fc.assert(
      fc.property(randomDocuments, edits, ({ text, format }, changes) =>
        check(changes.slice(0, 2).reduce(apply, text), format),
      ),
      runs(200),
    );
  });

  test('in statements at the edge of what they accept', () => {
    const pieces = fc.constantFrom(
      ...FRAGMENTS,
      ...'e E 1 - + . t a b : _ " true ex: ^^ex:t \\t \\u0041 é <a:b> <c>'.split(' '),
    );
    const word = fc.array(pieces, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
    const places = fc.constantFrom(
      '<a:s> <a:p> % .',
      '<a:s> <a:p> %.',
      '% <a:p> <a:o> .',
      '<a:s> <a:p> [ <a:q> %], [ <a:q> 1 ; ] % .',
      '<a:s> <a:p> [ <a:q> [ <a:r> 1 % ] .',
      '<a:s> % <a:o> .',
      '<a:s> <a:p> "%" .',
      '<a:s> <a:p> """%""" .',
      '<a:s> <a:p> "x"% .',
      '<a:s> <a:p> ex:%; ex:q 1% .',
      '<a:s> <a:p> <a:%> .',
      '<a:s> <a:p> _:a% .',
    );
    fc.assert(
      fc.property(word, places, fc.constantFrom('turtle', 'nquads'), (text, place, format) => {
        const head = format === 'turtle' ? '@prefix ex: <e:> .' : '<a:s> <a:p> <a:o> .';
        // The padding lets the shortcut start before the end of its window.
        check(
          `${head}\n#${'-'.repeat(600)}\n<a:s> <a:p> <a:o> .\n${place.replaceAll('%', () => text)}\n#${'-'.repeat(2000)}\n`,
          format,
        );
      }),
      runs(1500),
    );
  });

  test.skipIf(withoutData).each(publishedSavings())('in $file', ({ file }) => {
    const [text, format] = [readData(file), formatOfFile(file)];
    const byN3 = finish(parse(text, format, { labels: new Map([['unused', 1]]) }));
    expect(linesOf(parsed(text, format)).join('\n') === linesOf(byN3).join('\n')).toBe(true);
  });
});
