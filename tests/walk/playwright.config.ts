import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

const SIZES = {
  laptop: { width: 1280, height: 800 },
  wall: { width: 1920, height: 1080 },
  phone: { width: 390, height: 844 },
};

export default defineConfig({
  ...base,
  testDir: '.',
  outputDir: '../../test-results/walk-failures',
  globalSetup: '../support/postgres-setup.ts',
  timeout: 600_000,
  projects: Object.entries(SIZES).flatMap(([size, viewport]) =>
    (['dark', 'light'] as const).map((colorScheme) => ({
      name: `${size}-${colorScheme}`,
      use: { viewport, colorScheme },
    })),
  ),
});
