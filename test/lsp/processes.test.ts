// The built server, as editors start it.
import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter } from 'vscode-languageserver-protocol/node';
import { FACTORIZED, instances, PAPER, TWO_CLASSES } from './samples';

const root = path.resolve(import.meta.dirname, '../..');
const folder = mkdtempSync(path.join(os.tmpdir(), 'rdf-factorizer-lsp-'));
const lacksNeovim = process.platform === 'win32' || spawnSync('nvim', ['--version']).status !== 0;

beforeAll(() => void execFileSync(process.execPath, ['scripts/build.mjs', 'cli', 'server', 'query'], { cwd: root }));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

it('serves over IPC, loads the SPARQL parser only when asked, and ends when told', async () => {
  const probe = path.join(folder, 'probe.cjs');
  writeFileSync(
    probe,
    'process.stdin.on("data", () => ' +
      'console.log(Object.keys(require.cache).some((file) => file.endsWith("query.js"))));',
  );
  const child = fork(path.join(root, 'dist/server.js'), ['--node-ipc'], {
    execArgv: ['--require', probe],
    silent: true,
  });
  onTestFinished(() => void child.kill());
  const hasParser = async () => {
    child.stdin?.write('?');
    return String(await once(child.stdout ?? child, 'data')).includes('true');
  };
  const connection = createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, capabilities: {} });
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: 'untitled:1', languageId: 'turtle', version: 1, text: PAPER },
  });
  expect(await connection.sendRequest('rdfFactorizer/savings', { uri: 'untitled:1' })).toMatchObject({
    total: { triples: { before: 20, after: 12 } },
  });
  expect(await hasParser()).toBe(false);
  expect(await connection.sendRequest('rdfFactorizer/rewriteQuery', { query: 'DESCRIBE <a:b>' })).toMatchObject({
    refused: expect.stringContaining('DESCRIBE'),
  });
  expect(await hasParser()).toBe(true);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it.skipIf(lacksNeovim)('works in Neovim with the set-up from the docs', () => {
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(path.join(root, 'docs/language-server.md'), 'utf8')) ?? [];
  writeFileSync(path.join(folder, 'init.lua'), setUp);
  writeFileSync(path.join(folder, 'data.ttl'), TWO_CLASSES.replace(':e6', '"😀é"'));
  writeFileSync(path.join(folder, 'quads.nq'), '<a:s> <a:p> <a:o> <a:g> .\n<a:s> <a:p> .\n');
  writeFileSync(
    path.join(folder, 'rdf-factorizer'),
    `#!/bin/sh\nexec "${process.execPath}" "${root}/dist/cli.js" "$@"\n`,
    { mode: 0o755 },
  );
  const homes = Object.fromEntries(['CONFIG', 'DATA', 'CACHE', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, folder]));
  const { stderr } = spawnSync(
    'nvim',
    ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-S', path.join(import.meta.dirname, 'neovim.lua')],
    {
      cwd: folder,
      env: { ...process.env, ...homes, PATH: `${folder}${path.delimiter}${process.env.PATH}` },
      encoding: 'utf8',
      timeout: 150_000,
    },
  );
  const [original, factorized] = [TWO_CLASSES, FACTORIZED + instances('D', 3)].map((text) =>
    text.replace(':e6', '"😀é"'),
  );
  expect(JSON.parse(readFileSync(path.join(folder, 'seen.json'), 'utf8')), stderr).toEqual({
    // The set-up asks for a saving of at least five, which D does not have.
    hints: ['4 C share 1 combination of p1, p2, p3: factorizing saves 8 triples'],
    byLens: factorized,
    undone: original,
    byAction: factorized,
    expanded: original,
    errorLines: [1],
  });
  expect(stderr).not.toMatch(/Error/);
});
