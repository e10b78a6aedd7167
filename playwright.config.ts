import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './tests/support/browser';

export default defineConfig({
  testDir: 'tests/browser',
  testMatch: '*.spec.ts',
  globalSetup: './tests/support/postgres-setup.ts',
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // A test that needs a second try is a fault. The long waits cost nothing unless something is wrong.
  retries: 0,
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    launchOptions: chromiumOptions(),
    viewport: { width: 1440, height: 900 },
    locale: 'en-GB',
    timezoneId: 'UTC',
    actionTimeout: 45_000,
    navigationTimeout: 60_000,
    screenshot: 'only-on-failure',
  },
});
