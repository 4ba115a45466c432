// A rename reaches every file of the workspace that has the name, or none.
import {
  type CancellationToken,
  LSPErrorCodes,
  MessageType,
  type RenameParams,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import { type Edit, placesOf } from '../../base/text';
import { counted, excerpt } from '../../base/words';
import type { Work } from '../../base/work';
import { requireSound, Speller } from '../../engine';
import { localName } from '../../syntax/terms/iri';
import { StatementKind } from '../../syntax/tables';
import { isPrefixedName } from '../../syntax/token';
import { rename } from '../features/rename';
import { type NameChange, renaming } from '../features/renaming';
import { type ClosedFile, obstacleTo } from '../files/closed-file';
import { mentionsOf } from '../lookup/occurrences';
import { isRefused } from '../protocol';
import { listed } from '../queries/effect';
import { withoutLinks } from '../session/client';
import type { Snapshot } from '../session/snapshot';
import { deliver } from '../session/text-edits';
import { withPlace, type Workspace } from '../session/workspace';
import { largeFileWith } from './large-files';
import { closedData, inClosedFile, isShared, requireIndex } from './other-files';

/** What a rename means for one file. */
interface Outcome {
  uri: string;
  /** Null for a closed file. */
  version: number | null;
  edits: TextEdit[];
  /** The surrogates that get a new name with it. */
  surrogates: string[];
  describesOld: boolean;
  describesNew: boolean;
  /** For a closed file: what its edits were made for. */
  verified?: { text: string; edits: Edit[] };
}

const LEAVE_OUT = 'To rename without it, add it to the setting rdfFactorizer.workspace.exclude.';

export async function renameAcross(
  workspace: Workspace,
  params: RenameParams,
  token: CancellationToken,
): Promise<WorkspaceEdit | null> {
  const { client, index } = workspace;
  const { uri } = params.textDocument;
  const own = await workspace.answer(params, token, function* (snapshot) {
    const result = yield* rename(snapshot, params);
    if (!result) return null;
    const { edits, version } = yield* deliver(snapshot, result.edits);
    return { ...result, ...descriptionsIn(snapshot, result.change), uri, version, edits };
  });
  if (!own) return null;
  const { change } = own;
  if (!change || !isShared(change.from)) return client.workspaceEdit(own, own.edits);
  // Not every change on disk is reported, and one missed file would keep the old name.
  index.search();
  await requireIndex(workspace, token);

  try {
    requireUnchanged(workspace, [own]);
    if (!index.pathOf(uri)) return client.workspaceEdit(own, own.edits);
    const outcomes = [
      own,
      ...(await inOtherFiles(workspace, uri, [change.from, change.to], changing(workspace, change), token)),
    ];
    requireNoMerge(workspace, outcomes);
    await requireNoStrandedLinks(workspace, outcomes, token);
    await requireNoneInLargeFiles(workspace, change, outcomes, token);
    const changed = outcomes.filter(({ edits }) => edits.length > 0);
    requireUnchanged(workspace, changed);
    workspace.expect(changed.flatMap((file: Outcome) => (file.verified ? { uri: file.uri, ...file.verified } : [])));
    tellOfQueries(workspace, change);
    return client.editOfFiles(changed);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new ResponseError(LSPErrorCodes.RequestFailed, withoutLinks(`Nothing was renamed. ${error.message}`));
  }
}

function requireUnchanged(workspace: Workspace, outcomes: Outcome[]): void {
  if (outcomes.some(({ uri, version }) => (workspace.versionOf(uri) ?? null) !== version))
    throw new Refusal('A document has changed in the meantime. Try again.');
}

type FileFeature<T> = (snapshot: Snapshot, file?: ClosedFile) => Work<T>;

/** Visits each file that may have one of the keys, the unindexed ones too, but none that is too large. Refuses if one cannot be read. */
async function inOtherFiles<T extends object>(
  workspace: Workspace,
  except: string | undefined,
  keys: string[],
  feature: FileFeature<T>,
  token: CancellationToken,
): Promise<T[]> {
  const { index } = workspace;
  const [gap] = index.gaps;
  if (gap) throw new Refusal(`${gap.path} ${gap.reason}, and may have the name. ${LEAVE_OUT}`);
  const results: T[] = [];
  for (const uri of workspace.openUris.filter((open) => open !== except && index.pathOf(open))) {
    if ((await workspace.textIfTooLarge(uri)) !== undefined) continue;
    const answer = await workspace.ask(uri, feature, { token });
    if (isRefused(answer)) throw new Refusal(`${index.pathOf(uri)}: ${withPlace(answer)} ${LEAVE_OUT}`);
    results.push(answer);
  }
  for (const entry of closedData(workspace)) {
    const { summary, path } = entry;
    if (obstacleTo(entry)) continue;
    if (summary && !summary.mayLackNames && !keys.some((key) => summary.mayMention(key))) continue;
    let text: string | undefined;
    const noting: FileFeature<T> = (snapshot, file) => {
      text = snapshot.text;
      return feature(snapshot, file);
    };
    try {
      results.push(await inClosedFile(workspace, entry, noting, token));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [place] = text === undefined || error.offset === undefined ? [] : placesOf(text, [error.offset]);
      const cause =
        text === undefined
          ? `${path} ${/^[a-z]/.test(error.message) ? error.message : 'cannot be analyzed'}, and may have the name.`
          : `${path}: ${error.message}${place ? ` (line ${place.line}, column ${place.column})` : ''}`;
      throw new Refusal(`${cause} ${LEAVE_OUT}`);
    }
  }
  return results;
}

function changing({ client }: Workspace, change: NameChange): FileFeature<Outcome> {
  return function* (snapshot, file) {
    const { parsed, uri } = snapshot;
    const unchanged = { uri, version: file ? null : snapshot.version, ...descriptionsIn(snapshot, change) };
    const has = function* (key: string): Work<boolean> {
      return (yield* mentionsOf(parsed, new Set([key]), 1)).length > 0;
    };
    const isGarbled = file !== undefined && mayBeGarbled(file, change.from);
    if (!(yield* has(change.from)) && !mayHideName(snapshot, change.from) && !isGarbled)
      return { ...unchanged, edits: [], surrogates: [] };
    if (file) requireEditable(file, client.counting.countsReturns);
    requireSound(snapshot.graph, []);
    if (!isShared(change.to)) throw new Refusal('The new name is relative, and would mean something else here.');
    if (yield* has(change.to)) throw new Refusal('It has the new name already, and renaming would merge the two.');

    const speller = new Speller(parsed, new Map());
    const { edits, surrogates } = yield* renaming(snapshot, change, ({ token, statement }) =>
      isPrefixedName(token)
        ? speller.term(parsed.terms.iri(change.to.slice(1, -1)), parsed.scopeOf(statement))
        : change.to,
    );
    const delivery = yield* deliver(snapshot, edits);
    return { ...unchanged, edits: delivery.edits, surrogates, verified: file && { text: file.text, edits } };
  };
}

function descriptionsIn({ parsed }: Snapshot, change?: NameChange): Pick<Outcome, 'describesOld' | 'describesNew'> {
  const describes = (key = ''): boolean =>
    key !== '' && parsed.triples.subjects.view().includes(parsed.terms.find(key));
  return { describesOld: describes(change?.from), describesNew: describes(change?.to) };
}

/** What follows an error in its statement is not read, so there the name's last part must not appear at all. */
function mayHideName({ parsed, text }: Snapshot, key: string): boolean {
  if (parsed.errors.length === 0) return false;
  const iri = key.slice(1, -1);
  const name = localName(iri);
  const isReachable = text.includes(iri.slice(0, iri.lastIndexOf(name))) || /\bbase\b/i.test(text);
  if (!isReachable) return false;
  const word = new RegExp(`(?<![\\w-])${escaped(name)}(?![\\w-])`);
  if (parsed.doubt && word.test(text.slice(parsed.doubt.start))) return true;
  return parsed.tables.kinds
    .view()
    .some((kind, statement) => kind === StatementKind.Broken && word.test(parsed.textOf(parsed.extentOf(statement))));
}

/** In another encoding, the name's letters beyond ASCII read as something else; in UTF-16 without a mark, all do. */
function mayBeGarbled({ text, isExact }: ClosedFile, key: string): boolean {
  const name = localName(key.slice(1, -1));
  if (text.includes('\0')) return text.replaceAll('\0', '').includes(name);
  const beyondAscii = /[^ -~]+/g;
  return (
    !isExact && key.search(beyondAscii) >= 0 && new RegExp(escaped(name).replace(beyondAscii, '[^ -~]+')).test(text)
  );
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** The editor loads and saves a closed file unseen, so that must change nothing but the name. */
function requireEditable({ isReadOnly, isExact, text }: ClosedFile, keepsLineEnds = false): void {
  if (isReadOnly) throw new Refusal('The file is read-only.');
  if (!isExact)
    throw new Refusal('The file is neither UTF-8 nor UTF-16, so saving it could change it.', text.indexOf('\ufffd'));
  if (!keepsLineEnds && text.includes('\r\n') && /(?<!\r)\n/.test(text))
    throw new Refusal('The file mixes LF and CRLF line ends, which the editor may even out. Open it to allow that.');
}

/** Taking up a name that another file describes is how a misspelling is mended. Two descriptions would become one. */
function requireNoMerge({ index }: Workspace, outcomes: Outcome[]): void {
  const rival = outcomes.find(({ describesNew }) => describesNew);
  if (rival && outcomes.some(({ describesOld }) => describesOld))
    throw new Refusal(`${index.pathOf(rival.uri)} describes the new name already, and renaming would merge the two.`);
}

/** A file may link to a surrogate that only another file holds. */
async function requireNoStrandedLinks(
  workspace: Workspace,
  outcomes: Outcome[],
  token: CancellationToken,
): Promise<void> {
  const renamed = [...new Set(outcomes.flatMap(({ surrogates }) => surrogates))];
  if (renamed.length === 0) return;
  const check: FileFeature<object> = function* (snapshot) {
    const own = new Set(outcomes.find(({ uri }) => uri === snapshot.uri)?.surrogates);
    const [stranded] = yield* mentionsOf(snapshot.parsed, new Set(renamed.filter((key) => !own.has(key))), 1);
    if (!stranded) return {};
    const name = excerpt(snapshot.parsed.textOf(stranded.token), 200);
    throw new Refusal(
      `It relies on the surrogate ${name} of another file, which would be renamed.`,
      stranded.token.start,
    );
  };
  await inOtherFiles(workspace, undefined, renamed, check, token);
}

/** They cannot be edited, so they must have neither a name that changes nor one that could merge with it. */
async function requireNoneInLargeFiles(
  workspace: Workspace,
  { from, to }: NameChange,
  outcomes: Outcome[],
  token: CancellationToken,
): Promise<void> {
  const mayMerge = outcomes.some(({ describesOld }) => describesOld);
  const keys = new Set([from, ...(mayMerge ? [to] : []), ...outcomes.flatMap(({ surrogates }) => surrogates)]);
  const iris = [...keys].map((key) => key.slice(1, -1));
  const file = await largeFileWith(workspace, iris, token);
  const what = iris.length > 1 ? 'a name that the rename concerns' : 'the name';
  if (file) throw new Refusal(`${file.path} ${file.obstacle}, and may have ${what}. ${LEAVE_OUT}`);
}

function tellOfQueries({ queries, client }: Workspace, { from }: NameChange): void {
  const paths = queries.known().flatMap(({ path, outline }) => (outline.iris.includes(from.slice(1, -1)) ? path : []));
  if (paths.length === 0) return;
  const count = counted(paths.length, 'query', 'queries');
  client.tell(`Renaming leaves the old name in ${count}: ${listed(paths)}.`, MessageType.Warning);
}
