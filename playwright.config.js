import { defineConfig } from '@playwright/test';
import { chromiumPath } from './build/browser.mjs';

// Every program that a test starts inherits this, so that tests read the same in every region.
process.env.ROWGLASS_ISO = '1';

export default defineConfig({
  testMatch: '**/*.spec.ts',
  // Generous, because tests assert behaviour and never speed.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  reporter: 'line',
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 20_000,
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: chromiumPath() },
  },
  projects: [
    { name: 'browser', testDir: 'test/e2e' },
    { name: 'electron', testDir: 'test/electron' },
    { name: 'install', testDir: 'test/install' },
  ],
});
