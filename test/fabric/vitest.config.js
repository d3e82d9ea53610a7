import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: `${import.meta.dirname}/../..`,
  test: {
    include: ['test/behaviour/*.test.ts', 'test/fabric/*.test.ts'],
    env: { PLACET_LEDGER: 'fabric' },
    globalSetup: 'test/fabric/find-binaries.ts',
    // A network is nine processes or more.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 300_000,
  },
});
