import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** They replace one of Node's modules, which takes a module graph of their own. */
const MOCKING = ['src/service/commit/pace.test.ts', 'src/service/keys/tsm.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    // Generous, because these only catch a hang: speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'mocking', include: MOCKING } },
      {
        extends: true,
        test: {
          name: 'all',
          include: ['src/**/*.test.ts', 'portal/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: ['test/fabric', 'test/browser', 'test/clients', ...MOCKING],
          // Loading the server takes longer than most files' tests do.
          isolate: false,
        },
      },
    ],
  },
});
