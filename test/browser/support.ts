import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import type { Editor } from '../host/editor';

/** The editor draws spaces as no-break spaces. */
const plain = (text: string) => text.replace(/\s+/g, ' ').trim();

export const textsOf = async (locator: Locator) => (await locator.allInnerTexts()).map(plain);

/** Waits for the text, and shows what was there instead if it never comes. */
export const expectText = (locator: Locator, text: string | RegExp) =>
  expect.poll(async () => (await textsOf(locator)).join('\n')).toMatch(text);

export const statusBar = ({ page }: Editor) => page.locator('[id="rdf-factorizer.rdf-factorizer.savings"]');

export const notifications = ({ page }: Editor) => page.locator('.notification-toast');

export const visibleText = ({ page }: Editor) => page.locator('.editor-instance .view-lines');

export const button = ({ webview }: Editor, name: string) => webview.getByRole('button', { name, exact: true });

export async function openPanel(editor: Editor) {
  await editor.runCommand('Preview Savings');
  await editor.webview.getByRole('heading', { level: 1 }).waitFor();
}

/** Opens a file in the first column, where it does not cover the panel. */
export async function openBeside(editor: Editor, file: string) {
  await editor.runCommand('Focus First Editor Group');
  await editor.openFile(file);
}

export async function typeAtEnd(editor: Editor, text: string) {
  await editor.runCommand('Focus First Editor Group');
  await editor.page.keyboard.press('Control+End');
  await editor.page.keyboard.insertText(text);
}
