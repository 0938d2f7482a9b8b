import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config.js';

export default defineConfig({
  testMatch: '*.bench.ts',
  outputDir: '../../test-results/bench',
  timeout: 1_800_000,
  expect: { timeout: 120_000 },
  workers: 1,
  reporter: './report.js',
  use: { ...tests.use, actionTimeout: 60_000 },
});
