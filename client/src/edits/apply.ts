import { Position, Range, Selection, type TextDocument, type TextEditor, TextEditorRevealType } from 'vscode';
import type { TextEdit } from 'vscode-languageclient';
import { fileName, showDocument } from '../documents';
import { toRange, warn } from '../messages';
import { isSafeToSave } from './stored-file';
import { asOneEdit, linesMovedBy, offsetAfter, sparingLine, type Text } from './text-edits';

/** About a tenth of a second's worth. The rewrite of 100,000 instances in blocks would move for minutes. */
const MOST_LINES_MOVED = 1e8;

/** Edits, and the one version of a document that they fit. */
export interface VersionedEdits {
  document: TextDocument;
  version: number;
  edits: TextEdit[];
}

export function textOf(document: TextDocument): Text {
  return {
    getText: (range) => document.getText(range && toRange(range)),
    offsetAt: ({ line, character }) => document.offsetAt(new Position(line, character)),
  };
}

/** A document that is opened again counts its versions from 1 again. */
export function isStale({ document, version }: VersionedEdits): boolean {
  return document.isClosed || document.version !== version;
}

export function warnStale({ uri }: TextDocument): void {
  warn(`${fileName(uri)} has changed since this rewrite was computed, so it was left as it is. Run the command again.`);
}

/** The cursor if it is in view, or else the first line that is. */
export function watchedIn({ selection: { active }, visibleRanges }: TextEditor): Position {
  return visibleRanges.some((range) => range.contains(active)) ? active : (visibleRanges[0]?.start ?? active);
}

/** An editor with the focus does not scroll along when lines come or go above its view. */
export function show(editor: TextEditor, offset: number): void {
  const position = editor.document.positionAt(offset);
  editor.revealRange(new Range(position, position), TextEditorRevealType.InCenterIfOutsideViewport);
}

function keepingThePlace({ document, selection, visibleRanges }: TextEditor, edits: TextEdit[]): TextEdit[] {
  const lines = [selection.active.line, ...visibleRanges.slice(0, 1).map(({ start }) => start.line)];
  return lines.reduce((spared, line) => sparingLine(textOf(document), spared, line), edits);
}

/** `edit` sends the version along, so the editor itself rejects it if a keystroke is still on its way here. */
async function replace(editor: TextEditor, edits: TextEdit[]): Promise<boolean> {
  return editor.edit((builder) => {
    for (const { range, newText } of edits) builder.replace(toRange(range), newText);
  });
}

async function write(editor: TextEditor, edits: TextEdit[]): Promise<boolean> {
  const { document } = editor;
  const spared = keepingThePlace(editor, edits);
  const text = textOf(document);
  const [cursor, watched] = [editor.selection.active, watchedIn(editor)].map((position) =>
    offsetAfter(text, spared, document.offsetAt(position)),
  );
  const isOne = linesMovedBy(edits, document.lineCount) > MOST_LINES_MOVED;
  const { end } = document.lineAt(document.lineCount - 1).range;
  if (!(await replace(editor, isOne ? [asOneEdit(text, edits, end)] : spared))) return false;
  if (isOne) editor.selection = new Selection(document.positionAt(cursor), document.positionAt(cursor));
  show(editor, watched);
  return true;
}

/** All edits as one undo step, with the focus in the editor so that Undo reaches it; or none, and a message why. */
export async function applyEdits(change: VersionedEdits): Promise<boolean> {
  const { document, edits } = change;
  if (!(await isSafeToSave(document))) return false;
  const editor = isStale(change) ? undefined : await showDocument(document);
  const applied = editor !== undefined && !isStale(change) && (await write(editor, edits));
  const changed = isStale(change);
  if (applied && changed) return true;
  if (changed) warnStale(document);
  else warn(`${fileName(document.uri)} could not be changed. Is it read-only?`);
  return false;
}
