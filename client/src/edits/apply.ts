import { Position, type TextDocument, type TextEditor } from 'vscode';
import type { TextEdit } from 'vscode-languageclient';
import { fileName, showDocument } from '../documents';
import { toRange, warn } from '../messages';
import { mergeEdits, type Text } from './merge';

/** From this many on, VS Code merges edits itself, but on the UI thread and without regard for the cursor. */
const MANY_EDITS = 1000;
const LINES_AROUND_CURSOR = 60;

/** Edits, and the one version of a document that they fit. */
export interface VersionedEdits {
  document: TextDocument;
  version: number;
  edits: TextEdit[];
}

export function textOf(document: TextDocument): Text {
  return {
    getText: () => document.getText(),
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

function fewEdits({ document, selection }: TextEditor, edits: TextEdit[]): TextEdit[] {
  if (edits.length < MANY_EDITS) return edits;
  const lineAt = (distance: number): Position => new Position(Math.max(selection.active.line + distance, 0), 0);
  return mergeEdits(textOf(document), edits, { start: lineAt(-LINES_AROUND_CURSOR), end: lineAt(LINES_AROUND_CURSOR) });
}

/** All edits as one undo step, with the focus in the editor so that Undo reaches it; or none, and a message why. */
export async function applyEdits(change: VersionedEdits): Promise<boolean> {
  const { document, edits } = change;
  const editor = isStale(change) ? undefined : await showDocument(document);
  // `edit` sends the version along, so the editor itself rejects it if a keystroke is still on its way here.
  const applied =
    editor !== undefined &&
    !isStale(change) &&
    (await editor.edit((builder) => {
      for (const { range, newText } of fewEdits(editor, edits)) builder.replace(toRange(range), newText);
    }));
  const changed = isStale(change);
  if (applied && changed) return true;
  if (changed) warnStale(document);
  else warn(`${fileName(document.uri)} could not be changed. Is it read-only?`);
  return false;
}
