import { commands, Disposable, languages, TabInputTextDiff, Uri, window, workspace } from 'vscode';
import { columnOf, fileName, PREVIEW_SCHEME, tabsOf } from '../documents';
import { inform } from '../messages';
import { applyEdits, textOf, type VersionedEdits } from './apply';
import { textAfter } from './text-edits';

export interface Proposal extends VersionedEdits {
  /** Follows the file's name in the diff's title. */
  title: string;
  onApplied?: () => void;
}

interface Preview {
  proposal: Proposal;
  before: string;
  after: string;
  /** Known once its tab is open. */
  uri?: Uri;
}

/** Rewrites shown in the diff editor before they are applied. Both sides are read-only snapshots. */
export class Previews implements Disposable {
  /** By the query of their URIs. */
  private readonly previews = new Map<string, Preview>();
  private readonly listeners = Disposable.from(
    workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: ({ authority, query }) =>
        this.previews.get(query)?.[authority === 'before' ? 'before' : 'after'] ?? '',
    }),
    window.tabGroups.onDidChangeTabs(() => this.forgetClosed()),
  );

  async show(proposal: Proposal): Promise<void> {
    const { document, edits, title } = proposal;
    const name = fileName(document.uri);
    // Not a counter: a tab restored from an earlier window must not show a later preview.
    const query = crypto.randomUUID();
    const preview: Preview = { proposal, before: document.getText(), after: textAfter(textOf(document), edits) };
    this.previews.set(query, preview);
    const sides = ['before', 'after'].map((authority) =>
      Uri.from({ scheme: PREVIEW_SCHEME, authority, path: `/${name}`, query }),
    );
    for (const side of sides) {
      await languages.setTextDocumentLanguage(await workspace.openTextDocument(side), document.languageId);
    }
    await commands.executeCommand('vscode.diff', ...sides, `${name}: ${title}`, { viewColumn: columnOf(document) });
    preview.uri = sides[1];
  }

  /** Applies the preview that the URI is a side of, or else the active one. */
  async apply(side?: Uri): Promise<boolean> {
    const input = window.tabGroups.activeTabGroup.activeTab?.input;
    const uri = side ?? (input instanceof TabInputTextDiff ? input.modified : undefined);
    const preview = uri?.scheme === PREVIEW_SCHEME ? this.previews.get(uri.query) : undefined;
    if (!preview) {
      inform('There is no previewed rewrite to apply here. Preview it again.');
      return false;
    }
    if (!(await applyEdits(preview.proposal))) return false;
    preview.proposal.onApplied?.();
    if (preview.uri) await window.tabGroups.close(tabsOf(preview.uri), true);
    return true;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private forgetClosed(): void {
    for (const [query, { uri }] of this.previews) {
      if (uri && tabsOf(uri).length === 0) this.previews.delete(query);
    }
  }
}
