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
