import { Parser } from 'n3';
import * as vscode from 'vscode';
import { workspaceUri } from '../host/e2e';

const PATIENCE_MS = 90_000;
const LINK = 'urn:fsp:instanceOf';

export const EX = 'http://example.org/';
export const WEATHER = 'http://example.org/weather/';

/** Polls until the probe gives something truthy. */
export async function until<T>(probe: () => T | Thenable<T>) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (Date.now() > deadline) throw new Error(`Never came true: ${probe}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

export const run = <T = boolean>(name: string, ...args: unknown[]) =>
  vscode.commands.executeCommand<T>(`rdfFactorizer.${name}`, ...args);

export const read = async (file: string) =>
  new TextDecoder().decode(await vscode.workspace.fs.readFile(workspaceUri(file)));

export async function show(uri: vscode.Uri) {
  return (await vscode.window.showTextDocument(uri, { preview: false })).document;
}

let files = 0;

/** A file of its own for each test, so that none sees another's edits. */
export async function createFile(name: string, text: string) {
  const uri = workspaceUri(`scratch/${++files}/${name}`);
  await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  return uri;
}

export const openText = async (name: string, text: string) => show(await createFile(name, text));

export const openExample = async (name: string) => openText(name, await read(`examples/${name}`));

export function positionOf(document: vscode.TextDocument, text: string) {
  const offset = document.getText().indexOf(text);
  if (offset < 0) throw new Error(`The document has no ${text}`);
  return document.positionAt(offset + 1);
}

export async function select(document: vscode.TextDocument, start: vscode.Position, end = start) {
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(start, end) });
  await until(() => vscode.window.activeTextEditor?.selection.isEqual(new vscode.Range(start, end)));
}

export async function append(document: vscode.TextDocument, text: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, document.positionAt(Infinity), text);
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error('The edit was rejected.');
}

export async function undoOnce(document: vscode.TextDocument) {
  const { version } = document;
  await vscode.commands.executeCommand('undo');
  await until(() => document.version > version);
}

export const hintsOf = (uri: vscode.Uri) =>
  vscode.languages
    .getDiagnostics(uri)
    .filter(({ code }) => (typeof code === 'object' ? code.value : code) === 'frequent-star-pattern');

export const untilHints = ({ uri }: vscode.TextDocument, count: number) =>
  until(() => hintsOf(uri).length === count && hintsOf(uri));

export const wholeRange = (document: vscode.TextDocument) =>
  new vscode.Range(document.positionAt(0), document.positionAt(Infinity));

export const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

/** The two documents of the diff editor, once it is open. */
export async function openDiff() {
  const input = await until(() =>
    tabs()
      .map((tab) => tab.input)
      .find((input) => input instanceof vscode.TabInputTextDiff),
  );
  const open = (uri: vscode.Uri) => vscode.workspace.openTextDocument(uri);
  return { before: await open(input.original), after: await open(input.modified) };
}

/** Keeps pressing Enter or Escape in the pick list, which may not be open yet, until the command ends. */
export async function answering<T>(command: Thenable<T>, key: 'enter' | 'escape') {
  let ended = false;
  const result = Promise.resolve(command).finally(() => (ended = true));
  const action = key === 'enter' ? 'acceptSelectedQuickOpenItem' : 'closeQuickOpen';
  await until(async () => ended || void (await vscode.commands.executeCommand(`workbench.action.${action}`)));
  return result;
}

const changedSettings = new Set<string>();

export async function configure(key: string, value: unknown) {
  changedSettings.add(key);
  await vscode.workspace.getConfiguration('rdfFactorizer').update(key, value, vscode.ConfigurationTarget.Workspace);
}

export async function cleanUp() {
  for (const key of [...changedSettings]) await configure(key, undefined);
  changedSettings.clear();
  while (tabs().length > 0) await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  await vscode.commands.executeCommand('notifications.clearAll');
}

const triplesOf = (text: string) =>
  new Parser()
    .parse(text)
    .map(({ subject, predicate, object, graph }) => [subject.id, predicate.id, object.id, graph.id]);

export const countTriples = (document: vscode.TextDocument) => triplesOf(document.getText()).length;

/** The graph that a text without blank nodes stands for, by the paper's axioms. */
export function meaningOf(text: string) {
  const triples = triplesOf(text);
  const members = Map.groupBy(
    triples.filter((triple) => triple[1] === LINK),
    (triple) => triple[2],
  );
  return triples
    .filter((triple) => triple[1] !== LINK)
    .flatMap(([subject, ...rest]) =>
      (members.get(subject) ?? [[subject]]).map(([member]) => [member, ...rest].join(' ')),
    )
    .sort()
    .join('\n');
}
