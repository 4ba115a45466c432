import { expect, it, onTestFinished } from 'vitest';
import { openEditor } from '../host/editor';
import { expectText, openPanel, statusBar } from './support';

const LATENESS_MS = 700;

it('keeps the pick list open and focused when the panel is slow to take the focus back from the palette', async () => {
  const editor = await openEditor({ file: 'examples/weather.ttl' });
  onTestFinished(() => editor.close());
  const { page, webview } = editor;
  await openPanel(editor);
  await webview.getByRole('heading', { level: 1 }).click();

  // As on a busy machine: all that VS Code tells the panel arrives late, but in order.
  await page.evaluate(`{
    const post = MessagePort.prototype.postMessage;
    MessagePort.prototype.postMessage = function (...args) {
      if (args[0]?.channel) setTimeout(() => post.apply(this, args), ${LATENESS_MS});
      else post.apply(this, args);
    };
    // VS Code sends the focus after 50 ms, unless a list has opened by then. This rules out that luck.
    const later = setTimeout;
    window.setTimeout = (run, delay, ...args) => later(run, delay === 50 ? 0 : delay, ...args);
  }`);
  await editor.runCommand('Factorize Class');
  const rows = page.locator('.quick-input-list .monaco-list-row:visible');
  await expectText(rows, /:WindReading.*saves/);
  await page.waitForTimeout(2 * LATENESS_MS);

  await page.keyboard.type('Temperature');
  await expect.poll(() => rows.count()).toBe(1);
  await page.keyboard.press('Enter');
  await expectText(statusBar(editor), 'Save 103 triples');
});
