import { afterAll, beforeAll, it, vi } from 'vitest';
import { type Editor, openEditor } from '../host/editor';
import { expectText, notifications, statusBar } from './support';

let editor: Editor;

beforeAll(async () => {
  editor = await openEditor();
});
afterAll(() => editor.close());

it('leads from the walkthrough to the example, and from the first rewrite to what consumers must do', async () => {
  const { page } = editor;
  await editor.runCommand('RDF Factorizer: Get Started');
  await page.locator('.getting-started-step').getByText('Open Example').click();
  await expectText(statusBar(editor), 'Save 157 triples');

  // The menu closes if a hint arrives or the lines move while it opens.
  await vi.waitFor(async () => {
    await page.keyboard.press('Escape');
    await editor.goTo(26, 36);
    await page.keyboard.press('Control+.');
    await page
      .locator('.action-widget')
      .getByText(/^Factorize .*TemperatureReading/)
      .waitFor({ timeout: 5000 });
  }, 60_000);
  await page.keyboard.press('Enter');
  await expectText(statusBar(editor), 'Save 103 triples');

  await notifications(editor).getByRole('button', { name: 'Show How' }).click();
  await expectText(page.locator('.getting-started-step.expanded'), 'Keep queries working');
});
