import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Editor, openEditor } from '../host/editor';
import { expectText, openPanel } from './support';

const HTML = '<img src=x onerror=alert(1)>';
const MARKDOWN = '**b** [go](command:noop) $(bug)';
const CLASS = 'urn:x:[c](command:noop)$(bug)';
const statement = (n: number) =>
  `:s${n} a <${CLASS}> ; :html "${HTML}" ; :markdown "${MARKDOWN}" ; :link <command:noop> .\n`;
const files = { 'markup.ttl': `@prefix : <http://example.org/> .\n${[1, 2, 3, 4].map(statement).join('')}` };

let editor: Editor;

beforeAll(async () => {
  editor = await openEditor({ file: 'markup.ttl', files });
});
afterAll(() => editor.close());

it('is plain text in the panel, under a policy that allows no other script or source', async () => {
  await openPanel(editor);
  const main = editor.webview.getByRole('main');
  for (const text of [HTML, MARKDOWN, CLASS, 'command:noop']) await expectText(main, text);
  expect(await main.locator('img, a, script, b, iframe').count()).toBe(0);
  const policy = await editor.webview.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none'; script-src 'nonce-[\w-]+';/);
  expect(policy).not.toContain('unsafe');
});

it('is plain text in the pick list, and in the hover on a link', async () => {
  const { page } = editor;
  await editor.runCommand('Factorize Class');
  const entry = page.locator('.quick-input-list .monaco-list-row:visible', { hasText: 'saves' });
  await expectText(entry, '(bug)');
  expect(await entry.locator('.codicon-bug').count()).toBe(0);
  await entry.click();
  await expectText(page.locator('.view-lines'), 'fsp:instanceOf');

  await page.locator('.view-line').getByText('instanceOf').first().click();
  await editor.runCommand('Show or Focus Hover');
  const hover = page.locator('.monaco-hover:visible .markdown-hover');
  for (const text of [HTML, MARKDOWN]) await expectText(hover, text);
  expect(await hover.locator('img, a, .codicon-bug').count()).toBe(0);
  await page.keyboard.press('Escape');
});
