import { defineConfig } from 'vitest/config';

/** The tests that install the package as a user would. They need the npm registry, and take a minute or two. */
export default defineConfig({
  test: { include: ['test/install/**/*.test.ts'], testTimeout: 900_000, hookTimeout: 900_000 },
});
