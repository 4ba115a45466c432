import type { DidChangeTextDocumentParams, TextDocumentItem } from 'vscode-languageserver';
import { MessageType } from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import { compareText } from '../../base/sort';
import type { Work } from '../../base/work';
import { type Footprint, loadQueryRewriter, type QueryOutline } from '../../engine/query';
import { type Finding, toDiagnostic } from '../features/diagnostics';
import { keyOfUri } from '../files/uris';
import { applyChanges } from '../session/content-changes';
import { EditWatch } from '../session/edit-watch';
import type { Snapshot } from '../session/snapshot';
import { SyncedText } from '../session/synced-text';
import type { Workspace } from '../session/workspace';
import type { Settings } from '../settings';
import { closedData, displayPath, inOpenDocuments } from '../workspace/other-files';
import { footprintIfSound } from '../workspace/summary';
import { heldIn, type KnownQuery, MAX_QUERY_LENGTH } from './effect';
import {
  type FactorizedFile,
  mergedIfKnown,
  patternFindings,
  rewritesTo,
  staleFinding,
  syntaxFinding,
} from './findings';
import { keptIn } from './kept-original';

export interface OpenQuery {
  text: SyncedText;
  watch: EditWatch;
  /** Of the last valid text. */
  outline?: QueryOutline;
  /** Those of the current text, once the last check has ended. */
  findings: Promise<Finding[]>;
  checks: number;
  published?: string;
}

/** After a keystroke in the data. */
const QUIET_MILLISECONDS = 500;

/** The queries in the editor. They get diagnostics and quick fixes, and all else is left to other extensions. */
export class OpenQueries {
  private readonly queries = new Map<string, OpenQuery>();
  private factorized: Promise<{ files: FactorizedFile[]; merged?: Footprint }> | undefined;
  private whole: Promise<Footprint | undefined> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hinted = '[]';

  constructor(private readonly workspace: Workspace) {}

  get(uri: string): OpenQuery | undefined {
    return this.queries.get(uri);
  }

  open(item: TextDocumentItem): void {
    const { client } = this.workspace;
    const text = new SyncedText(item, client.counting);
    const watch = new EditWatch(text, (message) => client.tell(message, MessageType.Error));
    const query: OpenQuery = { text, watch, findings: Promise.resolve([]), checks: 0 };
    this.queries.set(item.uri, query);
    this.check(query);
  }

  change({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams): void {
    const query = this.queries.get(uri);
    if (!query) return;
    applyChanges(query.text, contentChanges, version);
    query.watch.follow();
    this.check(query);
  }

  close(uri: string): void {
    const { client } = this.workspace;
    this.queries.get(uri)?.watch.clear();
    if (!this.queries.delete(uri)) return;
    client.send(client.connection.sendDiagnostics({ uri, diagnostics: [] }));
    this.refreshHints();
  }

  shutDown(): void {
    clearTimeout(this.timer);
    for (const { watch } of this.queries.values()) watch.clear();
    this.queries.clear();
  }

  /** The data or the settings have changed. */
  reconsider({ isTyping = false } = {}): void {
    this.factorized = this.whole = undefined;
    clearTimeout(this.timer);
    const checkAll = (): void => this.queries.forEach((query) => this.check(query));
    if (!isTyping) {
      checkAll();
      this.refreshHints();
    } else if (this.queries.size > 0) this.timer = setTimeout(checkAll, QUIET_MILLISECONDS);
  }

  /** The valid queries of the workspace, as far as they have been read; open ones as they are in the editor. */
  known(): KnownQuery[] {
    const known = new Map<string, KnownQuery>();
    for (const [key, { path, outline }] of this.workspace.index.entries) if (outline) known.set(key, { path, outline });
    for (const [uri, { outline }] of this.queries)
      if (outline) known.set(keyOfUri(uri), { path: displayPath(this.workspace, uri), outline });
    return [...known.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Resolves once `known` is complete. */
  async settled(): Promise<void> {
    await this.workspace.index.settled('queries');
    await Promise.all([...this.queries.values()].map(({ findings }) => findings));
  }

  /** Of all the data, factorized or not, so that a query may run on any part of it. */
  async footprint(): Promise<Footprint | undefined> {
    const { workspace } = this;
    await workspace.index.settled();
    return (this.whole ??= inOpenDocuments(workspace, footprintIfSound).then((open) => {
      const isComplete = open.length === workspace.openUris.length && workspace.index.gaps.length === 0;
      // In one order, so that opening a file does not change how a query is rewritten.
      const all = [...open, ...this.closedFootprints()].sort((a, b) => compareText(a.path, b.path));
      return isComplete ? mergedIfKnown(all.map(({ value }) => value)) : undefined;
    }));
  }

  async hasIncomingEdges(): Promise<boolean> {
    const { files } = await (this.factorized ??= this.factorizedFiles());
    const placements = files.flatMap(({ footprint }) => footprint.predicates.flatMap((usage) => usage.placements));
    return placements.includes('object') || placements.includes('both');
  }

  private check(query: OpenQuery): void {
    const { client, configuration } = this.workspace;
    const { uri } = query.text;
    const check = ++query.checks;
    const isStale = (): boolean => query.checks !== check || this.queries.get(uri) !== query;
    const publish = async (): Promise<Finding[]> => {
      const findings = await this.findingsIn(query, await configuration.settingsFor(uri), isStale);
      if (isStale()) return [];
      const { version } = query.text;
      const diagnostics = findings.map((finding) => toDiagnostic(finding, query.text, client));
      const published = JSON.stringify([version, diagnostics]);
      if (published !== query.published) client.send(client.connection.sendDiagnostics({ uri, version, diagnostics }));
      query.published = published;
      this.refreshHints();
      return findings;
    };
    query.findings = publish().catch((error: unknown) => {
      client.logFault(error);
      return [];
    });
  }

  private async findingsIn(query: OpenQuery, settings: Settings, isStale: () => boolean): Promise<Finding[]> {
    const rewriter = await loadQueryRewriter();
    await this.workspace.scheduler.afterArrivals();
    const text = query.text.getText();
    if (isStale() || text.length > MAX_QUERY_LENGTH) return [];
    let outline: QueryOutline;
    try {
      outline = query.outline = rewriter.inspectQuery(text, settings.namespace);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return settings.queries.syntaxErrors ? [syntaxFinding(text, error)] : [];
    }
    if (!settings.queries.warnings) return [];
    const kept = keptIn(text);
    if (kept) return rewritesTo(rewriter, kept, settings, await this.footprint()) ? [] : [staleFinding(outline)];
    const { files, merged } = await (this.factorized ??= this.factorizedFiles());
    const findings = patternFindings(outline, files);
    // The rewriter knows more than the predicates, and may find that the query is right as it is.
    const asItIs = { original: text, rewritten: text };
    return findings.length === 0 || rewritesTo(rewriter, asItIs, settings, merged) ? [] : findings;
  }

  private async factorizedFiles(): Promise<{ files: FactorizedFile[]; merged?: Footprint }> {
    function* ifFactorized(snapshot: Snapshot): Work<Footprint | undefined> {
      return snapshot.graph.surrogates.length > 0 ? yield* footprintIfSound(snapshot) : undefined;
    }
    const open = await inOpenDocuments(this.workspace, ifFactorized);
    const files = [...open, ...this.closedFootprints()].flatMap(({ path, value: footprint }) =>
      footprint?.hasSurrogates ? { path, footprint, held: heldIn(footprint) } : [],
    );
    return { files, merged: mergedIfKnown(files.map(({ footprint }) => footprint)) };
  }

  private closedFootprints(): { path: string; value: Footprint | undefined }[] {
    return closedData(this.workspace).map(({ path, summary }) => ({ path, value: summary?.footprint }));
  }

  /** Lenses count the queries that a factorization would affect. */
  private refreshHints(): void {
    const hinted = JSON.stringify(
      this.known().map(({ outline }) => [
        outline.isRewritten,
        outline.patterns.map((pattern) => [pattern.predicates, pattern.endings, pattern.class]),
      ]),
    );
    if (hinted !== this.hinted) this.workspace.client.refreshHints();
    this.hinted = hinted;
  }
}
