import { commands } from 'vscode';
import {
  type CodeAction,
  type Command as ProtocolCommand,
  TextDocumentEdit,
  type TextEdit,
} from 'vscode-languageclient';
import { Command } from '../commands/ids';
import { openDocumentAt } from '../documents';
import { applyEdits, isStale, type VersionedEdits } from './apply';

/** Below this, in characters, an edit is applied sooner than a key can be pressed. */
const LARGE_DOCUMENT = 100_000;

/**
 * VS Code applies the edit of a code action without checking its version, and on a large document only after comparing
 * it with the text for up to a second. Such an edit is handed to a command that does check.
 */
export function guardVersion(action: CodeAction): CodeAction {
  const [change, ...others] = action.edit?.documentChanges ?? [];
  if (!TextDocumentEdit.is(change) || others.length > 0) return action;
  const { uri, version } = change.textDocument;
  const document = openDocumentAt(uri);
  if (!document || version === null) return action;
  const edits = { document, version, edits: change.edits as TextEdit[] };
  if (!isStale(edits) && document.getText().length < LARGE_DOCUMENT) return action;
  const command = { title: action.title, command: Command.applyAction, arguments: [edits, action.command] };
  return { ...action, edit: undefined, command };
}

export async function applyAction(edits: VersionedEdits, followUp?: ProtocolCommand): Promise<boolean> {
  const applied = await applyEdits(edits);
  if (applied && followUp) await commands.executeCommand(followUp.command, ...(followUp.arguments ?? []));
  return applied;
}
