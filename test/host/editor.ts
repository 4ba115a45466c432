// For test/browser: the packaged extension in a real editor, driven as a user would drive it.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Settings } from './code-server';
import { root } from './install';
import { createWorkspace, removeFolder, scratchFolder } from './scratch';
import { packageExtension } from './vsix';
import { startWorkbench, type Workbench, type WorkbenchOptions } from './workbench';

const THEMES = {
  light: { name: 'Light Modern', cssClass: 'vs' },
  dark: { name: 'Dark Modern', cssClass: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', cssClass: 'hc-black' },
  'high-contrast-light': { name: 'Default High Contrast Light', cssClass: 'hc-light' },
};

export type Theme = keyof typeof THEMES;

export interface EditorOptions extends Pick<WorkbenchOptions, 'settings' | 'viewport' | 'workspaceTrust'> {
  /** The file to start on, such as `examples/weather.ttl` or `data/real/qudt-units.ttl`. */
  file?: string;
  /** More files for the workspace: their text by relative path. */
  files?: Record<string, string>;
  /** A folder to open instead of the scratch workspace. */
  folder?: string;
  theme?: Theme;
}

export class Editor {
  constructor(
    private readonly workbench: Workbench,
    /** The path of the open folder. */
    readonly workspace: string,
    private readonly scratch: string,
  ) {}

  get page() {
    return this.workbench.page;
  }

  /** The page inside the visible webview. */
  get webview() {
    return this.page.locator('iframe.webview.ready:visible').contentFrame().frameLocator('#active-frame');
  }

  /** Runs the command whose palette entry contains the title. */
  async runCommand(title: string) {
    await this.quickOpen(`>${title}`, title);
  }

  /** Opens a file of the workspace and waits for its text. */
  async openFile(relativePath: string) {
    await this.quickOpen(path.join(this.workspace, relativePath), path.basename(relativePath));
    await this.waitForFile(relativePath);
  }

  async waitForFile(relativePath: string) {
    const uriEnd = JSON.stringify(`/${encodeURIComponent(path.basename(relativePath))}`);
    const editor = this.page.locator(`.editor-group-container.active .monaco-editor[data-uri$=${uriEnd}]`);
    await editor.locator('.view-line').first().waitFor();
  }

  async goTo(line: number, column = 1) {
    await this.quickOpen(`:${line}:${column}`, String(line));
  }

  /** Chooses the entry of the open pick list that contains the text. */
  async pick(text: string | RegExp) {
    await this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: text }).first().click();
  }

  /** Changes settings. The editor notices a moment later: wait for the effect. */
  updateSettings(settings: Settings) {
    this.workbench.server.updateSettings(settings);
  }

  async setTheme(theme: Theme) {
    const { name, cssClass } = THEMES[theme];
    const change = () => this.updateSettings({ 'workbench.colorTheme': name });
    // Repeated, because a workbench that has only just started is not yet watching its settings.
    const repeat = setInterval(change, 3000);
    change();
    await this.page
      .locator(`.monaco-workbench.${cssClass}`)
      .waitFor()
      .finally(() => clearInterval(repeat));
  }

  async setViewport(width: number, height: number) {
    await this.page.setViewportSize({ width, height });
  }

  /** Saves a picture of the window; a relative path goes under out/screenshots. Returns the full path. */
  async screenshot(file: string) {
    const target = path.resolve(root, 'out/screenshots', file);
    await this.page.screenshot({ path: target });
    return target;
  }

  async close() {
    await this.workbench.stop();
    removeFolder(this.scratch);
  }

  private async quickOpen(query: string, entry: string) {
    const input = this.page.locator('.quick-input-box input');
    // The palette lists what was there when it opened, and the extension's commands may arrive after that.
    for (let attemptsLeft = 12; ; attemptsLeft--) {
      try {
        await this.page.keyboard.press('F1');
        await input.fill(query, { timeout: 5000 });
        const rows = this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: entry });
        await rows.first().click({ timeout: 5000 });
        return;
      } catch (error) {
        if (attemptsLeft === 0) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
  }
}

/** Installs the .vsix in a new profile and opens a scratch workspace with examples/ and, when it is there, data/. */
export async function openEditor(options: EditorOptions = {}) {
  const { file, files = {}, folder, theme = 'dark', settings, viewport, workspaceTrust } = options;
  const scratch = scratchFolder();
  const workspace = folder ? path.resolve(folder) : createWorkspace(scratch);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(workspace, name)), { recursive: true });
    writeFileSync(path.join(workspace, name), text);
  }
  const workbench = await startWorkbench({
    viewport,
    workspaceTrust,
    extensions: [process.env.RDF_FACTORIZER_VSIX || packageExtension(scratch)],
    settings: { 'workbench.colorTheme': THEMES[theme].name, 'editor.cursorBlinking': 'solid', ...settings },
  });
  const { server, page } = workbench;
  const editor = new Editor(workbench, workspace, scratch);
  try {
    page.setDefaultTimeout(60_000);
    await page.goto(server.url(workspace, file ? { openFile: server.remoteUri(path.join(workspace, file)) } : {}));
    await page.locator('.monaco-workbench .statusbar').waitFor();
    if (file) await editor.waitForFile(file);
    return editor;
  } catch (error) {
    await editor.close();
    throw error;
  }
}
