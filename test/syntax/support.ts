import fc from 'fast-check';
import type { ParsedDocument } from '../../server/src/syntax/document';
import { linesOf } from '../support/documents';

export const FRAGMENTS = [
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
export const edits = fc.array(
  fc.record({ at: fc.nat(), removed: fc.constantFrom(0, 0, 1, 2, 9, 60), inserted: fc.constantFrom(...FRAGMENTS) }),
  { minLength: 1, maxLength: 8 },
);

export function apply(text: string, { at, removed, inserted }) {
  const start = at % (text.length + 1);
  return text.slice(0, start) + inserted + text.slice(start + removed);
}

export function stateOf(document: ParsedDocument) {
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
