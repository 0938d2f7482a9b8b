import { provideChromium } from './browser.mjs';
import { buildIfChanged } from './build.mjs';
import { runTool } from './programs.mjs';

/** The benchmarks run under Playwright's runner, which gives them a browser and the tests' way to drive the window. */
export async function bench(args) {
  await buildIfChanged();
  provideChromium();
  return runTool('playwright/cli.js', ['test', '--config=test/bench/playwright.config.js', ...args]);
}
