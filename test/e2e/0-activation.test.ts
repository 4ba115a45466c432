// Named to run first: it needs an extension that nothing has activated yet.
import { expect } from 'chai';
import * as vscode from 'vscode';
import { cleanUp, openExample, openText, untilHints } from './support';

describe('activation', () => {
  afterEach(cleanUp);

  it('waits for an RDF file, and then every command of the manifest exists', async () => {
    const extension = vscode.extensions.getExtension('rdf-factorizer.rdf-factorizer');
    await openText('notes.txt', 'No RDF here.');
    expect(extension?.isActive).to.equal(false);

    await untilHints(await openExample('paper.ttl'), 1);
    const declared = extension?.packageJSON.contributes.commands.map(({ command }: vscode.Command) => command);
    expect(await vscode.commands.getCommands()).to.include.members(declared);
  });
});
