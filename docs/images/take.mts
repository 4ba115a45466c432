// Takes the pictures in this folder anew, in the packaged extension: npx tsx docs/images/take.mts
// It needs pngquant, since the pictures count towards the size of the .vsix.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { openEditor } from '../../test/host/editor';

const here = (name: string) => path.join(import.meta.dirname, name);
const example = readFileSync(here('../../examples/weather.ttl'), 'utf8');
// So far down that its hover leaves the panel's picture free.
const slip = [...example.matchAll(/:degreeCelsius/g)][2].index;

const editor = await openEditor({
  file: 'examples/weather.ttl',
  files: { 'examples/weather.ttl': example.slice(0, slip) + example.slice(slip).replace('Celsius', 'Celcius') },
  viewport: { width: 1360, height: 960 },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.minimap.enabled': false,
    'editor.fontSize': 13,
    'editor.occurrencesHighlight': 'off',
    'editor.stickyScroll.enabled': false,
    'window.commandCenter': false,
    'workbench.activityBar.location': 'hidden',
  },
});
const { page, webview } = editor;

try {
  await editor.runCommand('Toggle Primary Side Bar Visibility');
  await page.locator('.codelens-decoration a:visible', { hasText: 'Preview' }).first().click();
  await webview.locator('.what-if .tiles').waitFor();
  await page.locator('.view-line', { hasText: 'shares' }).first().waitFor();
  await page.locator('.squiggly-hint').first().waitFor({ state: 'attached' });
  // At the start of its term, a hint's hover has the link to its quick fix.
  await page
    .locator('.view-line')
    .getByText('degreeCelcius')
    .click({ force: true, position: { x: 2, y: 6 } });
  await editor.runCommand('Show or Focus Hover');
  await page
    .locator('.monaco-hover', { hasText: 'occurs only here' })
    .getByText(/^Quick Fix/)
    .waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: here('editor.png') });
  await page.keyboard.press('Escape');

  await webview.getByRole('checkbox', { name: ':value' }).click();
  await webview.getByRole('table', { name: 'Property sets tried so far' }).waitFor();
  await webview.getByRole('checkbox', { name: ':time' }).click();
  await webview.getByRole('table', { name: 'Property sets tried so far' }).getByRole('rowheader').nth(2).waitFor();
  await webview.locator('main').evaluate((main) => main.scrollIntoView(false));
  await page.mouse.move(0, 0);
  const top = await webview.getByRole('heading', { name: 'Strategies' }).boundingBox();
  const main = await webview.locator('main').boundingBox();
  if (!top || !main) throw new Error('The panel is not visible.');
  const y = top.y - 12;
  await page.screenshot({ path: here('what-if.png'), clip: { ...main, y, height: main.y + main.height - y - 24 } });
  execFileSync('pngquant', ['--force', '--ext=.png', '--nofs', '--strip', here('editor.png'), here('what-if.png')]);
} finally {
  await editor.close();
}
