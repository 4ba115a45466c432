import {
  commands,
  type Disposable,
  TabInputWebview,
  type TextDocument,
  ViewColumn,
  type WebviewPanel,
  window,
} from 'vscode';
import { showDocument } from '../documents';
import { type PanelServices, SavingsPanel } from './panel';

const VIEW_TYPE = 'rdfFactorizer.savings';

/** Keeps the one savings panel of a window, also across a reload. */
export class SavingsPanels implements Disposable {
  private open: SavingsPanel | undefined;
  private readonly serializer = window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: async (view) => void (this.open ? view.dispose() : this.adopt(view)),
  });

  constructor(private readonly services: PanelServices) {}

  async show(document?: TextDocument, selectedClass?: string): Promise<void> {
    // The panel follows the active document.
    if (document && document !== this.services.current.document) await showDocument(document);
    this.open?.reveal();
    const panel =
      this.open ??
      this.adopt(window.createWebviewPanel(VIEW_TYPE, 'Savings', ViewColumn.Beside, { enableFindWidget: true }));
    if (document && selectedClass) panel.select(document, selectedClass);
  }

  /** To be awaited before a pick list opens. */
  async settleFocus(): Promise<void> {
    await this.open?.settleFocus();
  }

  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(view: WebviewPanel): SavingsPanel {
    this.open = new SavingsPanel(view, this.services);
    view.onDidDispose(() => {
      this.open = undefined;
      unlockLastGroup();
    });
    return this.open;
  }
}

/** The panel locks its group. The last group outlives its tabs, and would stay empty beside every file opened later. */
function unlockLastGroup(): void {
  const [{ tabs }, ...others] = window.tabGroups.all;
  if (others.length === 0 && tabs.every(({ input }) => input instanceof TabInputWebview))
    void commands.executeCommand('workbench.action.unlockEditorGroup');
}
