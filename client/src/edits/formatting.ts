// Very many edits are joined, by the server or by VS Code, and a cursor within such a block loses its place.
import { type Disposable, Selection, type Position, type TextDocument, type TextEdit, window, workspace } from 'vscode';
import { show, textOf, watchedIn } from './apply';
import { offsetAfterLayout, textAfter } from './text-edits';

/** Edits that are not applied by then were only asked for. */
const PATIENCE_MS = 30_000;
/** VS Code applies this many as one. */
const EDITS_TAKEN_AS_ONE = 1000;

/** Once the edits are applied, puts each editor's selections back on their terms, and shows what it showed. */
export function keepingPlaces(document: TextDocument, edits: TextEdit[] | null | undefined): typeof edits {
  if (!edits || (edits.length < EDITS_TAKEN_AS_ONE && edits.every(({ newText }) => !/[^\s;,]/.test(newText))))
    return edits;
  const [before, after] = [document.getText(), textAfter(textOf(document), edits)];
  const moved = (position: Position): number => offsetAfterLayout(before, after, document.offsetAt(position));
  const places = window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .map((editor) => ({
      editor,
      selections: editor.selections.map(({ anchor, active }) => [moved(anchor), moved(active)]),
      watched: moved(watchedIn(editor)),
    }));
  afterNextChange(document, () => {
    if (document.getText() !== after) return;
    const at = (offset: number): Position => document.positionAt(offset);
    for (const { editor, selections, watched } of places) {
      editor.selections = selections.map(([anchor, active]) => new Selection(at(anchor), at(active)));
      show(editor, watched);
    }
  });
  return edits;
}

function afterNextChange(document: TextDocument, run: () => void): void {
  const listener: Disposable = workspace.onDidChangeTextDocument((event) => {
    if (event.document !== document || event.contentChanges.length === 0) return;
    listener.dispose();
    run();
  });
  setTimeout(() => listener.dispose(), PATIENCE_MS);
}
