// The rewrite of a query, as the quick fix for its affected patterns, and the way back.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  MessageType,
} from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import { changedSpan, type Edit } from '../../base/text';
import { loadQueryRewriter } from '../../engine/query';
import { touches } from '../assists/assist';
import { toDiagnostic } from '../features/diagnostics';
import { isRefused, type Refused, ServerCommand } from '../protocol';
import { deliverToQuery, type Delivery } from '../session/text-edits';
import { CHANGED_MEANWHILE, withPlace, type Workspace } from '../session/workspace';
import { AFFECTED_PATTERN, STALE_REWRITE } from './findings';
import { canKeep, keptIn, withOriginal } from './kept-original';
import type { OpenQuery } from './open-queries';

const TITLES = {
  any: 'Rewrite the query for any factorization (stays right when the data changes)',
  workspace: 'Rewrite the query for the data of this workspace (quicker, but right only until it changes)',
  original: 'Restore the original from the comment, in place of this text',
};

/** By the code of a finding. The first is the preferred one. */
const FIXES = new Map<unknown, (keyof typeof TITLES)[]>([
  [AFFECTED_PATTERN, ['any', 'workspace']],
  [STALE_REWRITE, ['original']],
]);

/** Enough to make the rewrite later. */
export interface QueryActionData {
  uri: string;
  version: number;
  rewriteFor: keyof typeof TITLES;
}

export function isQueryAction(data: unknown): data is QueryActionData {
  return Object.hasOwn(TITLES, String((data as Partial<QueryActionData> | undefined)?.rewriteFor));
}

export async function queryActions(
  workspace: Workspace,
  query: OpenQuery,
  { range, context }: CodeActionParams,
): Promise<(CodeAction | Command)[]> {
  const { client } = workspace;
  const { text } = query;
  if (context?.only && !context.only.some((kind) => kind === '' || kind === CodeActionKind.QuickFix)) return [];
  const lines = {
    start: text.offsetAt({ line: range.start.line, character: 0 }),
    end: text.offsetAt({ line: range.end.line, character: Infinity }),
  };
  const { uri, version } = text;
  const findings = (await query.findings).filter((found) => FIXES.has(found.code) && touches(found, lines));
  if (findings.length === 0 || query.outline?.isUpdate) return [];

  const actions: (CodeAction | Command)[] = [];
  const fixes = FIXES.get(findings[0].code) ?? [];
  for (const rewriteFor of fixes) {
    const title = TITLES[rewriteFor];
    const data: QueryActionData = { uri, version, rewriteFor };
    const command = { title, command: ServerCommand.applyAction, arguments: [uri, data] };
    const diagnostics = findings.map((finding) => toDiagnostic(finding, text, client));
    const action = { title, kind: CodeActionKind.QuickFix, isPreferred: rewriteFor === fixes[0], diagnostics };
    if (!client.takesActionLiterals) actions.push(command);
    else if (client.resolvesEdits) actions.push({ ...action, data });
    else if (client.capabilities.workspace?.applyEdit) actions.push({ ...action, command });
    else actions.push(completed(workspace, action, data, await rewritten(workspace, data, { isChosen: false })));
  }
  return actions;
}

export async function resolveQueryAction(workspace: Workspace, action: CodeAction): Promise<CodeAction> {
  const data = action.data as QueryActionData;
  const answer = await workspace.client.withProgress(action.title, () => rewritten(workspace, data));
  if (!isRefused(answer)) return completed(workspace, action, data, answer);
  workspace.client.tell(withPlace(answer));
  return action;
}

function completed(
  { client }: Workspace,
  action: CodeAction,
  { uri }: QueryActionData,
  answer: Delivery | Refused,
): CodeAction {
  const { title } = action;
  if (isRefused(answer))
    return { ...action, command: { title, command: ServerCommand.explain, arguments: [withPlace(answer)] } };
  const command = { title, command: ServerCommand.didApply, arguments: [uri, answer.offer] };
  return { ...action, edit: client.workspaceEdit({ uri, version: answer.version }, answer.edits), command };
}

export async function rewritten(
  { queries, configuration, client, index }: Workspace,
  { uri, version, rewriteFor }: QueryActionData,
  { isChosen = true } = {},
): Promise<Delivery | Refused> {
  const [rewriter, settings, known] = await Promise.all([
    loadQueryRewriter(),
    configuration.settingsFor(uri),
    rewriteFor === 'workspace' ? queries.footprint() : undefined,
    // Closed files may have incoming edges.
    index.settled(),
  ]);
  const query = queries.get(uri);
  if (query?.text.version !== version) return { refused: CHANGED_MEANWHILE };
  const { text: document, watch } = query;
  const text = document.getText();
  const warnings = new Set<string>();
  const footprint = canKeep(text) ? known : undefined;
  try {
    if (rewriteFor === 'original')
      return deliverToQuery(document, watch, asEdit(text, keptIn(text)?.original ?? text), isChosen);
    const result = rewriter.rewriteQuery(text, {
      namespace: settings.namespace,
      incoming: settings.incoming || (await queries.hasIncomingEdges()),
      footprint,
      onWarning: ({ message }) => warnings.add(message),
    });
    if (document.version !== version) return { refused: CHANGED_MEANWHILE };
    if (result === text) return { refused: 'The query needs no rewriting: it gives the same answers as it is.' };
    if (isChosen && warnings.size > 0) client.tell([...warnings].join(' '), MessageType.Warning);
    return deliverToQuery(document, watch, asEdit(text, footprint ? withOriginal(result, text) : result), isChosen);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const place = error.offset === undefined ? undefined : document.positionAt(error.offset);
    return { refused: error.message, range: place && { start: place, end: place } };
  }
}

/** Of whole lines, so that it splits neither a line end nor a character. */
function asEdit(before: string, after: string): Edit {
  const changed = changedSpan(before, after);
  const start = changed.start > 0 ? before.lastIndexOf('\n', changed.start - 1) + 1 : 0;
  const end = before.indexOf('\n', changed.end) + 1 || before.length;
  return { start, end, text: after.slice(start, after.length - (before.length - end)) };
}
