import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/e2e/**', 'test/browser/**'],
    // A guard against hangs only: speed is measured in the benchmark.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
