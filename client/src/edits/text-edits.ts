import type { Position, Range, TextEdit } from 'vscode-languageclient';

/** What is needed of a document here. */
export interface Text {
  getText(range?: Range): string;
  offsetAt(position: Position): number;
}

const MOST_LINES_BACK = 50;

export function textAfter(document: Text, edits: TextEdit[]): string {
  const text = document.getText();
  // The sort is stable, so insertions at one place keep their order.
  const spans = edits
    .map(({ range, newText }) => ({
      start: document.offsetAt(range.start),
      end: document.offsetAt(range.end),
      newText,
    }))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const parts = spans.map(({ start, newText }, index) => text.slice(spans[index - 1]?.end ?? 0, start) + newText);
  return parts.join('') + text.slice(spans.at(-1)?.end ?? 0);
}

function split(document: Text, edit: TextEdit, line: number): TextEdit[] {
  const { range, newText } = edit;
  if (line <= range.start.line || line >= range.end.line) return [edit];
  const oldText = document.getText(range);
  for (let at = line; at > Math.max(range.start.line, line - MOST_LINES_BACK); at--) {
    const start = { line: at, character: 0 };
    const subject = /^\S+\s/.exec(document.getText({ start, end: { line: at + 1, character: 0 } }))?.[0];
    const found = subject ? newText.indexOf(`\n${subject}`) + 1 : 0;
    // Only a subject's first statement can be recognized in the new text.
    const offset = document.offsetAt(start) - document.offsetAt(range.start);
    if (!subject || found === 0 || oldText.indexOf(`\n${subject}`) + 1 !== offset) continue;
    const end = { line: at, character: subject.length - 1 };
    return [
      { range: { start: range.start, end: start }, newText: newText.slice(0, found) },
      { range: { start: end, end: range.end }, newText: newText.slice(found + end.character) },
    ];
  }
  return [edit];
}

/**
 * Edits with the same effect that leave the subject at or above the line untouched. A large rewrite comes in long
 * blocks, and a cursor or viewport within a replaced block would land hundreds of lines from where it was.
 */
export function sparingLine(document: Text, edits: TextEdit[], line: number): TextEdit[] {
  return edits.flatMap((edit) => split(document, edit, line));
}

/** Where an offset lies after the edits. One that is within an edit keeps its distance from the edit's start. */
export function offsetAfter(document: Text, edits: TextEdit[], offset: number): number {
  return edits.reduce((moved, { range, newText }) => {
    const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    if (start >= offset) return moved;
    return moved + (end <= offset ? newText.length - (end - start) : Math.min(0, newText.length - (offset - start)));
  }, offset);
}

/** VS Code's copies of a document take in new lines one by one, each time moving all the lines that follow. */
export function linesMovedBy(edits: TextEdit[], lineCount: number): number {
  return edits.reduce(
    (sum, { range, newText }) => sum + (newText.split('\n').length - 1) * (lineCount - range.end.line),
    0,
  );
}

/** One edit with the same effect that reaches the end of the document, so that no line follows it. */
export function asOneEdit(document: Text, edits: TextEdit[], end: Position): TextEdit {
  const start = { line: edits.reduce((first, { range }) => Math.min(first, range.start.line), end.line), character: 0 };
  return { range: { start, end }, newText: textAfter(document, edits).slice(document.offsetAt(start)) };
}

/** Where an offset lies in a text that differs only in white space, and in the places of `;` and `,`. */
export function offsetAfterLayout(before: string, after: string, offset: number): number {
  const isLayout = (text: string, at: number): boolean => at < text.length && ' \t\r\n;,'.includes(text[at]);
  let [old, now] = [0, 0];
  const skipLayout = (): void => {
    while (isLayout(after, now)) now++;
  };
  for (let at = 0; at < offset; at++) {
    if (isLayout(before, at)) continue;
    skipLayout();
    [old, now] = [at + 1, now + 1];
  }
  // Right before a term it stays with that term; elsewhere with the one before, and with the separators that follow that.
  if (offset > old && offset < before.length && !isLayout(before, offset)) skipLayout();
  else {
    for (; old < offset; old++) {
      let next = now;
      if (';,'.includes(before[old])) while (isLayout(after, next) && after[next] !== before[old]) next++;
      if (after[next] === before[old]) now = next + 1;
    }
  }
  return now;
}
