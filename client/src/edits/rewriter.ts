import { commands, type LogOutputChannel, type Memento, type TextDocument, window } from 'vscode';
import { type EditParams, EditRequest, isRefused, type VerifiedEdit } from '../../../server/src/lsp/protocol';
import { Command } from '../commands/ids';
import { fileName } from '../documents';
import { inform, showNotices, showRefusal, withProgress } from '../messages';
import type { Server } from '../server';
import { describeEffect, describeTriples, formatBytes } from '../shared/words';
import { confirmDespite } from '../workspace/confirm';
import { applyEdits, isStale, warnStale } from './apply';
import type { Previews, Proposal } from './previews';

export type Rewrite = Omit<EditParams, 'uri'>;

const NOTICE_SHOWN = 'firstRewriteNoticeShown';
const RESULT_SHOWN_MS = 8000;

const WORDS = {
  factorize: { doing: 'Factorizing', done: 'factorized', nothing: 'Factorizing would save nothing here.' },
  expand: { doing: 'Expanding', done: 'expanded', nothing: 'Nothing here is factorized.' },
};

/** Has the server compute a factorization or an expansion, and applies or previews it. */
export class Rewriter {
  constructor(
    private readonly server: Server,
    private readonly previews: Previews,
    private readonly memory: Memento,
    private readonly output: LogOutputChannel,
  ) {}

  /** Whether the document was changed. */
  async apply(document: TextDocument, rewrite: Rewrite): Promise<boolean> {
    const proposal = await this.propose(document, rewrite, 'apply');
    if (!proposal || !(await applyEdits(proposal))) return false;
    proposal.onApplied?.();
    return true;
  }

  async preview(document: TextDocument, rewrite: Rewrite): Promise<void> {
    const proposal = await this.propose(document, rewrite, 'preview');
    if (proposal) await this.previews.show(proposal);
  }

  noteFirstRewrite(): void {
    if (this.memory.get(NOTICE_SHOWN)) return;
    void this.memory.update(NOTICE_SHOWN, true);
    inform('Whoever reads a factorized file must expand it first, or rewrite their SPARQL queries.', {
      'Show How': () => commands.executeCommand(Command.openWalkthrough, 'consumers'),
    });
  }

  private async propose(
    document: TextDocument,
    rewrite: Rewrite,
    purpose: 'apply' | 'preview',
  ): Promise<Proposal | undefined> {
    const words = WORDS[rewrite.action];
    const answer = await withProgress(`${words.doing} ${fileName(document.uri)}`, (token) =>
      this.server.request(EditRequest, { ...rewrite, uri: document.uri.toString() }, token),
    );
    if (!answer) return undefined;
    if (isRefused(answer)) {
      const keep = (): unknown => this[purpose](document, { ...rewrite, keepInvalid: true });
      showRefusal(document, answer, answer.canKeepInvalid ? { 'Keep Invalid Statements': keep } : {});
      return undefined;
    }
    const proposal: Proposal = {
      document,
      version: answer.version,
      edits: answer.edits,
      title: describeTriples(answer.triples) + (answer.queries ? `, ${describeEffect(answer.queries)}` : ''),
      onApplied: () => this.report(document, rewrite, answer),
    };
    if (isStale(proposal)) warnStale(document);
    else if (proposal.edits.length === 0) showNotices([words.nothing, ...answer.notices]);
    else if (purpose === 'preview' || !answer.queries || (await confirmDespite(document, answer.queries)))
      return proposal;
    return undefined;
  }

  private report({ uri }: TextDocument, { action }: Rewrite, { triples, bytes, notices }: VerifiedEdit): void {
    const result = `${describeTriples(triples)}, ${formatBytes(bytes.before)} → ${formatBytes(bytes.after)}`;
    this.output.info(`${fileName(uri)} ${WORDS[action].done}: ${result}`);
    window.setStatusBarMessage(`$(check) ${result}`, RESULT_SHOWN_MS);
    showNotices(notices);
    if (action === 'factorize') this.noteFirstRewrite();
  }
}
