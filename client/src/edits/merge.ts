import type { Position, Range, TextEdit } from 'vscode-languageclient';

/** What merging needs of a document. */
export interface Text {
  getText(): string;
  offsetAt(position: Position): number;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

/** The sort is stable, so insertions at one place keep their order. */
function inOrder(edits: TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => compare(a.range.start, b.range.start) || compare(a.range.end, b.range.end));
}

function splice(document: Text, text: string, edits: TextEdit[], from: number, to: number): string {
  const parts: string[] = [];
  let at = from;
  for (const { range, newText } of edits) {
    parts.push(text.slice(at, document.offsetAt(range.start)), newText);
    at = document.offsetAt(range.end);
  }
  parts.push(text.slice(at, to));
  return parts.join('');
}

export function textAfter(document: Text, edits: TextEdit[]): string {
  const text = document.getText();
  return splice(document, text, inOrder(edits), 0, text.length);
}

/**
 * Fewer edits with the same effect. Those that start within `spared` stay as they are, and the others become one
 * before it and one after it, so that a cursor there stays with its text.
 */
export function mergeEdits(document: Text, edits: TextEdit[], spared: Range): TextEdit[] {
  const text = document.getText();
  const merge = (run: TextEdit[]): TextEdit[] => {
    if (run.length === 0) return [];
    const range = { start: run[0].range.start, end: run[run.length - 1].range.end };
    const newText = splice(document, text, run, document.offsetAt(range.start), document.offsetAt(range.end));
    return [{ range, newText }];
  };
  const sorted = inOrder(edits);
  const first = sorted.findLastIndex(({ range }) => compare(range.start, spared.start) < 0) + 1;
  const end = sorted.findLastIndex(({ range }) => compare(range.start, spared.end) <= 0) + 1;
  return [...merge(sorted.slice(0, first)), ...sorted.slice(first, end), ...merge(sorted.slice(end))];
}
