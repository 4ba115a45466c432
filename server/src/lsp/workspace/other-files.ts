// Reading across the workspace: open documents as they are in the editor, and the rest as the index knows it.
import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { Cancelled, type Work } from '../../base/work';
import { isLocalIri } from '../../syntax/terms/iri';
import { type ClosedFile, readClosed, snapshotOf } from '../files/closed-file';
import type { FoundFile } from '../files/folder';
import { keyOfUri, nameOf } from '../files/uris';
import { isQueryFile, isRefused } from '../protocol';
import type { Snapshot } from '../session/snapshot';
import type { Feature, Workspace } from '../session/workspace';
import type { Entry } from './file-index';
import { type Subject, subjectIn, Summary } from './summary';

export interface InFile<T> {
  uri: string;
  /** For display. */
  path: string;
  value: T;
}

/** Whether the key means the same in another file: not so a blank node, or an IRI that lacks its base. */
export function isShared(key: string): boolean {
  return key.startsWith('<') && !isLocalIri(key.slice(1)) && !key.startsWith('<x-undeclared:');
}

export function requireWanted(token: Pick<CancellationToken, 'isCancellationRequested'> | undefined): void {
  if (token?.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
}

/** Waits for the index, with progress and a way to cancel. */
export async function requireIndex({ client, index }: Workspace, token: CancellationToken): Promise<void> {
  await client.withProgress('Reading the workspace', async (options) => {
    const isCancelled = (): boolean => token.isCancellationRequested || (options.isCancelled?.() ?? false);
    await index.settled(undefined, isCancelled);
    if (isCancelled()) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
  });
}

export function displayPath({ index }: Workspace, uri: string): string {
  return index.pathOf(uri) ?? nameOf(uri);
}

/** The RDF files that no editor has open, by path. */
export function closedData(workspace: Workspace): Entry[] {
  const open = new Set(workspace.openUris.map(keyOfUri));
  return [...workspace.index.entries]
    .flatMap(([key, entry]) => (open.has(key) || isQueryFile(entry.uri) ? [] : [entry]))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Those that cannot be read are left out. */
export async function inOpenDocuments<T>(
  workspace: Workspace,
  feature: Feature<T>,
  { except, token }: { except?: string; token?: CancellationToken } = {},
): Promise<InFile<T>[]> {
  const boxed: Feature<{ value: T }> = function* (snapshot) {
    return { value: yield* feature(snapshot) };
  };
  const results: InFile<T>[] = [];
  for (const uri of workspace.openUris.filter((open) => open !== except)) {
    const answer = await workspace.ask(uri, boxed, { token });
    if (!isRefused(answer)) results.push({ uri, path: displayPath(workspace, uri), ...answer });
  }
  return results;
}

/** Reads and parses the file anew. Rejects with a `Refusal` if it cannot. */
export async function inClosedFile<T>(
  { index, scheduler, client }: Workspace,
  found: FoundFile,
  feature: (snapshot: Snapshot, file: ClosedFile) => Work<T>,
  token?: CancellationToken,
): Promise<T> {
  const file = await readClosed(index.files, found);
  function* read(): Work<T> {
    return yield* feature(yield* snapshotOf(file, client.counting), file);
  }
  try {
    return await scheduler.run(read(), { isCancelled: () => token?.isCancellationRequested ?? false });
  } catch (error) {
    if (error instanceof Cancelled) requireWanted(token);
    throw error;
  }
}

/** Where other files describe an IRI, as far as the index has come. */
export async function describedElsewhere(
  workspace: Workspace,
  key: string,
  except: string,
  token?: CancellationToken,
): Promise<InFile<Pick<Subject, 'range' | 'lines'>>[]> {
  if (!isShared(key)) return [];
  const lookUp: Feature<Subject | undefined> = function* (snapshot) {
    yield;
    return subjectIn(snapshot, key);
  };
  const open = await inOpenDocuments(workspace, lookUp, { except, token });
  const closed = closedData(workspace).map(({ uri, path, summary }) => ({ uri, path, value: summary?.subject(key) }));
  return [...open, ...closed].flatMap(({ value, ...file }) => (value ? [{ ...file, value }] : []));
}

export async function summaries(workspace: Workspace, token?: CancellationToken): Promise<InFile<Summary>[]> {
  const open = await inOpenDocuments(workspace, (snapshot) => Summary.of(snapshot), { token });
  const closed = closedData(workspace).flatMap(({ uri, path, summary }) =>
    summary ? { uri, path, value: summary } : [],
  );
  return [...open, ...closed];
}
