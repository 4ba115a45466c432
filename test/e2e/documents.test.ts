import { expect } from 'chai';
import * as vscode from 'vscode';
import { cleanUp, countTriples, EX, openText, read, run, show, until, untilHints } from './support';

/** One file that lives in memory, as those of a virtual workspace do. */
function memoryFileSystem(file: { bytes: Uint8Array }): vscode.FileSystemProvider {
  const unsupported = () => {
    throw vscode.FileSystemError.NoPermissions();
  };
  return {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: ({ path }) => ({
      type: path === '/' ? vscode.FileType.Directory : vscode.FileType.File,
      ctime: 0,
      mtime: 0,
      size: file.bytes.length,
    }),
    readFile: () => file.bytes,
    writeFile: (_, bytes) => void (file.bytes = bytes),
    readDirectory: () => [],
    createDirectory: unsupported,
    delete: unsupported,
    rename: unsupported,
  };
}

const lines = (end: string) =>
  [1, 2, 3, 4]
    .flatMap((n) =>
      ['http://www.w3.org/1999/02/22-rdf-syntax-ns#type', `${EX}p`, `${EX}q`].map(
        (property) => `<${EX}s${n}> <${property}> <${EX}C> ${end}\n`,
      ),
    )
    .join('');

describe('documents', () => {
  afterEach(cleanUp);

  it('include the untitled example', async () => {
    await run('openExample');
    const document = await until(() => vscode.window.activeTextEditor?.document);
    expect(document.isUntitled).to.equal(true);
    await untilHints(document, 3);
    expect(await run('factorizeAll')).to.equal(true);
    expect(countTriples(document)).to.equal(156);
  });

  for (const isReadonly of [false, true]) {
    it(`include a virtual one that is ${isReadonly ? 'read-only' : 'writable'}`, async () => {
      const file = { bytes: new TextEncoder().encode(await read('examples/paper.ttl')) };
      const scheme = isReadonly ? 'memory-read-only' : 'memory';
      vscode.workspace.registerFileSystemProvider(scheme, memoryFileSystem(file), { isReadonly });
      const document = await show(vscode.Uri.parse(`${scheme}:/pa per%23.ttl`));
      await untilHints(document, 1);
      expect(await run('factorizeAll')).to.equal(!isReadonly);
      expect(countTriples(document)).to.equal(isReadonly ? 20 : 12);
    });
  }

  for (const [name, language, text] of [
    ['a.nt', 'ntriples', lines('.')],
    ['a.txt', 'n-triples', lines('.')],
    ['a.nq', 'nquads', lines(`<${EX}g> .`)],
    ['a.txt', 'n-quads', lines(`<${EX}g> .`)],
    ['a.trig', 'trig', `<${EX}g> {\n${lines('.')}}\n`],
  ]) {
    it(`include those in ${language}`, async () => {
      const document = await openText(name, text);
      if (name === 'a.txt') await vscode.languages.setTextDocumentLanguage(document, language);
      expect(document.languageId).to.equal(language);
      await untilHints(document, 1);
      expect(await run('factorizeAll')).to.equal(true);
      expect(countTriples(document)).to.equal(7);
    });
  }
});
