import { defineConfig } from 'vitest/config';
import { hostIsSupported } from './install.ts';

if (!hostIsSupported) console.warn('The browser tests are skipped: they need code-server on Linux x64.');

export default defineConfig({
  test: {
    include: hostIsSupported ? ['test/browser/**/*.test.ts'] : [],
    globalSetup: hostIsSupported ? ['test/host/browser-setup.ts'] : [],
    passWithNoTests: !hostIsSupported,
    // Each file runs a whole editor.
    fileParallelism: false,
    // Guards against hangs only.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
