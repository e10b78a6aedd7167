import { defineConfig } from 'vitest/config';

const PATIENCE_MS = 120_000;

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    // Loading the server afresh for each file would take longer than its tests.
    isolate: false,
    testTimeout: PATIENCE_MS,
    hookTimeout: PATIENCE_MS,
    teardownTimeout: PATIENCE_MS,
    expect: { poll: { timeout: PATIENCE_MS / 2 } },
    projects: [
      ...['unit', 'install'].map((name) => ({
        extends: true,
        test: { name, include: [`tests/${name}/**/*.test.{ts,tsx}`] },
      })),
      ...['postgres', 'interop', 'faults'].map((name) => ({
        extends: true,
        test: { name, include: [`tests/${name}/**/*.test.ts`], globalSetup: 'tests/support/postgres-setup.ts' },
      })),
    ],
  },
});
