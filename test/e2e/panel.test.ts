// What the page shows is tested in test/browser, which can see into it.
import { expect } from 'chai';
import * as vscode from 'vscode';
import { cleanUp, countTriples, openExample, read, createFile, run, tabs, until } from './support';

const panels = () => tabs().filter(({ input }) => input instanceof vscode.TabInputWebview);

/** The title changes only once the page has loaded and reported to the extension. */
const untilTitle = (title: string) => until(() => panels()[0]?.label === title);

describe('the savings panel', () => {
  afterEach(cleanUp);

  it('opens once, follows the active document, and empties when the last one closes', async () => {
    await openExample('paper.ttl');
    await run('previewSavings');
    await untilTitle('Savings: paper.ttl');
    await run(
      'previewSavings',
      (await createFile('weather.ttl', await read('examples/weather.ttl'))).toString(),
      ':RainReading',
    );
    await untilTitle('Savings: weather.ttl');
    expect(panels()).to.have.length(1);

    await vscode.window.tabGroups.close(tabs().filter(({ input }) => input instanceof vscode.TabInputText));
    await untilTitle('Savings');
  });

  it('lends its document to commands while it has the focus', async () => {
    const document = await openExample('paper.ttl');
    await run('previewSavings');
    await until(() => !vscode.window.activeTextEditor);
    expect(await run('factorizeAll')).to.equal(true);
    expect(countTriples(document)).to.equal(12);
    expect(tabs()).to.have.length(2);
  });
});
