import {
  Disposable,
  EventEmitter,
  type Tab,
  TabInputText,
  TabInputTextDiff,
  type TextDocument,
  type TextEditor,
  type Uri,
  ViewColumn,
  window,
  workspace,
} from 'vscode';
import { LANGUAGE_IDS } from '../../server/src/lsp/protocol';

export const PREVIEW_SCHEME = 'rdf-factorizer-preview';

const SNAPSHOT_SCHEMES = [PREVIEW_SCHEME, 'git', 'gitlens', 'vscode-local-history'];

/** One side of a diff. It cannot be rewritten, and its hints would double those of the file itself. */
export function isSnapshot(uri: Uri): boolean {
  return SNAPSHOT_SCHEMES.includes(uri.scheme);
}

export function isRdf(document: TextDocument): boolean {
  return LANGUAGE_IDS.includes(document.languageId) && !isSnapshot(document.uri);
}

export function fileName({ path }: Uri): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function openDocumentAt(uri: Uri | string): TextDocument | undefined {
  return workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

/** The tabs that show the document, alone or as the right side of a diff. */
export function tabsOf(uri: Uri): Tab[] {
  const shows = ({ input }: Tab): boolean =>
    (input instanceof TabInputText && input.uri.toString() === uri.toString()) ||
    (input instanceof TabInputTextDiff && input.modified.toString() === uri.toString());
  return window.tabGroups.all.flatMap((group) => group.tabs).filter(shows);
}

export function visibleEditorOf(document: TextDocument): TextEditor | undefined {
  return [window.activeTextEditor, ...window.visibleTextEditors].find((editor) => editor?.document === document);
}

/** Where the document is already, so that showing it never covers the panel with a second copy. */
export function columnOf(document: TextDocument): ViewColumn {
  return visibleEditorOf(document)?.viewColumn ?? tabsOf(document.uri)[0]?.group.viewColumn ?? ViewColumn.One;
}

export async function showDocument(document: TextDocument): Promise<TextEditor> {
  return window.showTextDocument(document, columnOf(document));
}

/** The RDF document that was active last, for as long as it has a tab. */
export class CurrentDocument implements Disposable {
  private readonly emitter = new EventEmitter<void>();
  readonly onChange = this.emitter.event;
  private last: TextDocument | undefined;
  private readonly listeners = Disposable.from(
    window.onDidChangeActiveTextEditor(() => this.update()),
    window.onDidChangeVisibleTextEditors(() => this.update()),
    window.tabGroups.onDidChangeTabs(() => this.update()),
    // Also fires when a document changes its language.
    workspace.onDidOpenTextDocument(() => this.update()),
  );

  constructor() {
    this.update();
  }

  get document(): TextDocument | undefined {
    return this.last;
  }

  /** The same, unless the user is in some other file now. The panel, a preview and the output are no other file. */
  get inFocus(): TextDocument | undefined {
    const active = window.activeTextEditor?.document;
    if (active && isRdf(active)) return active;
    return !active || [PREVIEW_SCHEME, 'output'].includes(active.uri.scheme) ? this.last : undefined;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private update(): void {
    const kept = this.last && tabsOf(this.last.uri).length > 0 ? this.last : undefined;
    const visible = window.visibleTextEditors.map((editor) => editor.document);
    const candidates = [window.activeTextEditor?.document, kept, ...visible];
    const next = candidates.find((document) => document && !document.isClosed && isRdf(document));
    if (next === this.last) return;
    this.last = next;
    this.emitter.fire();
  }
}
