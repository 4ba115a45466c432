import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';

/** The command line, built from the source. It runs beside this process, which has to answer its requests. */
export function useCommand() {
  let folder = '';
  beforeAll(async () => {
    folder = mkdtempSync(path.join(tmpdir(), 'rdf-factorizer-command-'));
    const entry = path.resolve(import.meta.dirname, '../../../server/src/cli/main.ts');
    await build({
      entryPoints: [entry],
      outfile: path.join(folder, 'cli.cjs'),
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
    });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const start = (args: string[], env: Record<string, string> = {}) => {
    const child = spawn(process.execPath, ['cli.cjs', ...args], {
      cwd: folder,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    return { child, result: ended.then(([stdout, stderr, [code, signal]]) => ({ stdout, stderr, code, signal })) };
  };
  return {
    start,
    run: (...given: Parameters<typeof start>) => start(...given).result,
    fileNamed: (name: string) => path.join(folder, name),
  };
}
