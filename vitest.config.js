import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'portal/**/*.test.ts', 'test/**/*.test.ts'],
    exclude: ['test/fabric', 'test/browser'],
    // Generous, because these only catch a hang: speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
