import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { CLI, inFolder } from '../support/cli';

test('Ctrl-C ends work that never yields', () => {
  const script = `
    const { exitOnSignals, interruptibly } = require('./server/src/cli/signals.ts');
    exitOnSignals();
    interruptibly(() => { process.kill(process.pid, 'SIGINT'); for (;;); });`;
  const options = { timeout: 60_000, killSignal: 'SIGKILL' } as const;
  expect(spawnSync(process.execPath, ['--require', 'tsx/cjs', '-e', script], options).signal).toBe('SIGINT');
});

test.each([
  ['factorize a.nt -o b.nt', 0],
  ['analyze missing.nt a.nt', 2],
])('%s exits with %i when nobody reads its messages', async (args, status) => {
  const { folder } = inFolder({ 'a.nt': '<a:s> <a:p> <a:o> .\n' });
  const child = spawn(process.execPath, [CLI, ...args.split(' ')], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([status, null]);
});

test.skipIf(process.platform === 'win32')('in a pipe, the summary follows the result, and head ends both', () => {
  const text = `${'#'.repeat(1 << 20)}\n<a:s> <a:p> <a:o> .\n`;
  const { folder } = inFolder({ 'a.nt': text });
  const pipeTo = (reader: string) =>
    spawnSync(
      'sh',
      ['-c', `("$0" "$1" expand a.nt; echo "exit $?" >&3) 3>&2 2>&1 | ${reader}`, process.execPath, CLI],
      {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: 2 * text.length,
      },
    );
  expect(pipeTo('dd bs=64 2>/dev/null').stdout.slice(1 << 20)).toMatch(/^\n<a:s> <a:p> <a:o> \.\na\.nt: /);
  expect(pipeTo('head -c 1')).toMatchObject({ stdout: '#', stderr: 'exit 0\n' });
});
