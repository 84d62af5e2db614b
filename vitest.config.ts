import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/install/**'],
    // The default leaves a core idle, and many of these tests only wait for a process.
    maxWorkers: '100%',
    globalSetup: ['test/support/build-once.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Generous on purpose: a test never asserts speed, and some start several processes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
