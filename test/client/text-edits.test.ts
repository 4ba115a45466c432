import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { asOneEdit, offsetAfterLayout, sparingLine, textAfter } from '../../client/src/edits/text-edits';

const text = fc.string({ unit: fc.constantFrom('a ', 'b\n', ' ', '\n', '\r\n'), maxLength: 20 });
const pieces = fc.array(fc.record({ kept: text, removed: text, added: text }), { maxLength: 4 });

it('gives the same text as one edit, and whichever line is spared', () => {
  const property = fc.property(pieces, fc.nat(20), (parts, line) => {
    const document = TextDocument.create('a', 'turtle', 1, parts.map(({ kept, removed }) => kept + removed).join(''));
    let offset = 0;
    const edits = parts.map(({ kept, removed, added }) => ({
      range: {
        start: document.positionAt((offset += kept.length)),
        end: document.positionAt((offset += removed.length)),
      },
      newText: added,
    }));
    const expected = parts.map(({ kept, added }) => kept + added).join('');
    expect(textAfter(document, edits)).toBe(expected);
    expect(TextDocument.applyEdits(document, [asOneEdit(document, edits, document.positionAt(Infinity))])).toBe(
      expected,
    );
    expect(TextDocument.applyEdits(document, sparingLine(document, edits, line))).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('splits a block around the subject above the line', () => {
  const document = TextDocument.create('a', 'turtle', 1, ':a :p 1 .\n:b :p 1 ;\n  :q 2 .\n:c :p 1 .\n');
  const range = { start: document.positionAt(0), end: document.positionAt(Infinity) };
  const edits = sparingLine(document, [{ range, newText: ':a :x .\n:b :x .\n:c :x .\n' }], 2);
  expect(edits.map(({ newText }) => newText)).toEqual([':a :x .\n', ' :x .\n:c :x .\n']);
});

it.each([
  [':a  :p   :lo‸ng.', ':a :p :lo‸ng .'],
  [':a :p 1;‸:q 2.', ':a :p 1 ;\n  ‸:q 2 .'],
  [':a :p 1;‸\n:q 2.', ':a :p 1 ;‸\n  :q 2 .'],
  [':a   :p‸   1.', ':a :p‸ 1 .'],
  [':a   :p "x,  ‸ y".', ':a :p "x,  ‸ y" .'],
  [':a :p 1.\r\n‸\r\n:b  :p 1.', ':a :p 1 .\r\n‸\r\n:b :p 1 .'],
  [':a :p 1 # o‸ne\n; :q 2.', ':a :p 1 ; # o‸ne\n  :q 2 .'],
  ['‸:a  :p 1.', '‸:a :p 1 .'],
  [':a  :p 1.\n\n\n‸', ':a :p 1 .\n‸'],
])('keeps the cursor in %j through formatting', (before, after) => {
  const [old, now] = [before, after].map((marked) => marked.replace('‸', ''));
  expect(offsetAfterLayout(old, now, before.indexOf('‸'))).toBe(after.indexOf('‸'));
});
