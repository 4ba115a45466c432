import { expect } from 'chai';
import * as vscode from 'vscode';
import { cleanUp, openText, positionOf, select, until } from './support';

describe('Format Document', () => {
  afterEach(cleanUp);

  it('keeps a selection on its term through thousands of edits', async () => {
    const lines = Array.from({ length: 4000 }, (_, n) => `<urn:s${n}>  <urn:p>  ${n};<urn:q>  "v${n}".\n`);
    const document = await openText('crammed.ttl', lines.join(''));
    const start = positionOf(document, '"v2000"');
    await select(document, start, start.translate(0, 'v2000'.length));
    await until(async () => {
      await vscode.commands.executeCommand('editor.action.formatDocument');
      return document.isDirty;
    });
    expect(document.lineAt(6000).text).to.equal('<urn:s2000> <urn:p> 2000 ;');
    await until(() => document.getText(vscode.window.activeTextEditor?.selection) === 'v2000');
  });
});
