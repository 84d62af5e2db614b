import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that need a real node, named by BITBADGES_NODE_BIN. Each file starts its own, so they take turns. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/node/**/*.test.ts'],
    exclude: [],
    fileParallelism: false,
    testTimeout: 180_000,
  },
});
