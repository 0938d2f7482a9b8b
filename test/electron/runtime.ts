import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { TEST_ELECTRON } from '../../build/test-electron.mjs';
import { projectFolder } from '../support/files';

/** The Electron that users get where its binary has been downloaded, or else the tests' own. */
function findElectron() {
  const installed = join(projectFolder, 'node_modules/electron');
  const read = (name) => readFileSync(join(installed, name), 'utf8');
  if (existsSync(join(installed, 'path.txt'))) {
    const folder = join(installed, 'dist');
    return { folder, executable: join(folder, read('path.txt')), version: JSON.parse(read('package.json')).version };
  }
  const executable = join(TEST_ELECTRON.folder, 'electron');
  // The SQLite driver does not run within this one.
  return existsSync(executable)
    ? { ...TEST_ELECTRON, executable, env: { ROWGLASS_NODE: process.execPath } }
    : undefined;
}

export const electron = findElectron();

/** Chromium refuses to start its sandbox as root, and as another user that needs a helper which only root can set up. */
export const FLAGS = process.platform === 'linux' ? ['--no-sandbox'] : [];

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Skips the running test where no window can open. In CI that is a failure. */
export function needDesktop() {
  const obstacle = !electron
    ? 'there is no Electron: run `npx install-electron`, or `node build/test-electron.mjs`'
    : !hasDisplay && 'there is no display: install xvfb';
  if (obstacle && process.env.CI === 'true') throw new Error(`CI may not skip this test, but ${obstacle}.`);
  test.skip(Boolean(obstacle), obstacle || '');
}
