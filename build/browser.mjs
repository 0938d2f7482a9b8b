import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from 'playwright';
import { findProgram } from './programs.mjs';

/** ROWGLASS_TEST_BROWSER, Playwright's own Chromium, or one that is installed. The headless shell starts much faster. */
export function chromiumPath() {
  const own = chromium.executablePath();
  if (process.env.ROWGLASS_TEST_BROWSER) return process.env.ROWGLASS_TEST_BROWSER;
  return existsSync(own)
    ? own
    : findProgram('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');
}

/** Downloads Playwright's Chromium, or where that fails and we may, installs the system's. */
export function provideChromium() {
  const attempts = [[process.execPath, 'node_modules/playwright/cli.js', 'install', '--no-shell', 'chromium']];
  if (process.getuid?.() === 0 && findProgram('apt-get')) {
    attempts.push(['apt-get', 'update', '-qq'], ['apt-get', 'install', '-y', '-qq', 'chromium-headless-shell']);
  }
  for (const [program, ...args] of attempts) {
    if (!chromiumPath()) spawnSync(program, args, { stdio: 'inherit' });
  }
  if (!chromiumPath())
    throw new Error('No Chromium could be installed. Install one, or name it in ROWGLASS_TEST_BROWSER.');
}
