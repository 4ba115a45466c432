import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { type Editor, openEditor } from '../host/editor';
import { lamp, lamps, times } from '../slips/support';
import { expectText, notifications, openPanel, visibleText } from './support';

const crammed = (count: number) => times(count, (n) => `<urn:s${n}>  <urn:p>  ${n};<urn:q>  "v${n}".`);
const FILES = {
  'lamps.ttl': lamps(lamp(':yellow', ':yelow')),
  'watts.rq': 'SELECT * { ?lamp <http://example.org/watts> ?watts }\n',
  'short.ttl': crammed(600),
  'long.ttl': crammed(6000),
  'typed.trig': '',
};

let editor: Editor;

beforeAll(async () => {
  editor = await openEditor({ file: 'lamps.ttl', files: FILES, settings: { 'editor.quickSuggestions': false } });
});
afterAll(() => editor.close());

async function expectSaved(file: string, text: string) {
  await editor.page.keyboard.press('Control+s');
  await expect.poll(() => readFileSync(path.join(editor.workspace, file), 'utf8').includes(text)).toBe(true);
}

it("shows a slip's evidence once, at either end of its term", async () => {
  const { page } = editor;
  await editor.goTo(34);
  await page.locator('.squiggly-hint').first().waitFor();
  const column = lamp().indexOf(':yellow') + 1;
  for (const within of [1, 3, 4, 5]) {
    // The editor now and then drops a hover, so it may have to be asked for again.
    const hovered = async () => {
      await editor.goTo(34, column + within);
      await page.keyboard.press('Control+k');
      await page.keyboard.press('Control+i');
      const hover = page.locator('.monaco-hover:visible', { hasText: 'example.org/yelow' });
      return hover.innerText({ timeout: 5000 });
    };
    const text = await vi.waitFor(hovered, { timeout: 60_000 });
    expect(text.match(/occurs only here/g), `at ${within}`).toHaveLength(1);
    await page.keyboard.press('Escape');
  }
});

it('keeps the place in view when a factorization shortens the text above it', async () => {
  await editor.openFile('examples/weather.ttl');
  await editor.goTo(300);
  await editor.runCommand('Factorize All Classes');
  await expectText(visibleText(editor), ':summit-wind-may2-18h fsp:instanceOf');
  await editor.runCommand('Revert File');
  await editor.runCommand('Clear All Notifications');
});

it('tells of affected queries before it factorizes, and waits for an answer only if it is set to', async () => {
  const { page, webview } = editor;
  const effect = "affects 1 of the workspace's 2 queries";
  await editor.openFile('lamps.ttl');
  await editor.goTo(1);
  await expectText(page.locator('.codelens-decoration'), 'affects 1 query');
  await editor.runCommand('Factorize Class');
  await expectText(page.locator('.quick-input-list'), effect);
  await editor.pick(':Lamp');
  await expectText(notifications(editor), `Factorizing lamps.ttl ${effect}. watts.rq can then lose rows`);
  await page.locator('.tab.dirty').waitFor();
  await page.keyboard.press('Control+z');
  await page.locator('.tab.dirty').waitFor({ state: 'detached' });

  await notifications(editor).getByRole('button', { name: 'Ask First Next Time' }).click();
  await openPanel(editor);
  await expectText(webview.locator('.notice'), `Factorizing all ${effect}. watts.rq`);
  await editor.runCommand('Close Editor');
  const dialog = page.locator('.monaco-dialog-box');
  for (const answer of ['Cancel', 'Factorize']) {
    await editor.runCommand('Factorize All Classes');
    await expectText(dialog, new RegExp(`${effect}.*watts\\.rq`));
    expect(await page.locator('.tab.dirty').count()).toBe(0);
    await dialog.getByRole('button', { name: answer, exact: true }).click();
  }
  await page.locator('.tab.dirty').waitFor();
});

it('cuts no short name in the picture, and leaves no empty group once the panel is closed last', async () => {
  const { page, webview } = editor;
  await editor.runCommand('Revert File');
  await openPanel(editor);
  const names = webview.locator('.star .property');
  await names.first().waitFor();
  expect(await names.evaluateAll((all) => all.filter((name) => name.scrollWidth > name.clientWidth).length)).toBe(0);
  await editor.runCommand('Close Editors in Other Groups');
  await expect.poll(() => page.locator('.editor-group-container').count()).toBe(1);
  await page.locator('.tab', { hasText: 'Savings' }).click({ button: 'middle' });
  await page.locator('.editor-group-container.empty:not(.locked)').waitFor();
  await editor.openFile('lamps.ttl');
  expect(await page.locator('.editor-group-container').count()).toBe(1);
});

it.each([
  ['short.ttl', 300],
  ['long.ttl', 3000],
])('keeps the cursor on its term while %s is formatted', async (file, index) => {
  const { page } = editor;
  await editor.openFile(file);
  await editor.goTo(index + 1, FILES[file as 'long.ttl'].split('\n')[index].indexOf('"v') + 2);
  await editor.runCommand('Format Document');
  await expectText(page.locator('[id="status.editor.selection"]'), `Ln ${3 * index + 2},`);
  await expectText(visibleText(editor), `"v${index}"`);
  await page.keyboard.type('!');
  await expectSaved(file, `"!v${index}" .`);
});

it('indents after a subject, and goes back after its last line', async () => {
  await editor.openFile('typed.trig');
  await editor.page.keyboard.type(
    ':s a :C ; # note\n:p :a, :b ;\n:q "a b:c d" ;\n:r 1 .\n:g {\n:t a :C ;\n:p 1 .\n:u',
    { delay: 60 },
  );
  await expectSaved(
    'typed.trig',
    ':s a :C ; # note\n    :p :a, :b ;\n    :q "a b:c d" ;\n    :r 1 .\n:g {\n    :t a :C ;\n        :p 1 .\n    :u\n}',
  );
});
