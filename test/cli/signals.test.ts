import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('Ctrl-C ends work that never yields', () => {
  const script = `
    const { exitOnSignals, interruptibly } = require('./server/src/cli/signals.ts');
    exitOnSignals();
    interruptibly(() => { process.kill(process.pid, 'SIGINT'); for (;;); });`;
  const options = { timeout: 60_000, killSignal: 'SIGKILL' } as const;
  expect(spawnSync(process.execPath, ['--require', 'tsx/cjs', '-e', script], options).signal).toBe('SIGINT');
});
