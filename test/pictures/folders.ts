import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { program } from '../support/browser-host';
import { scratchFolder } from '../support/files';

export const CATEGORY_1_HASH = '35da30e50a2f5ca42a22deeade12525e4738b0c5cd0acbaed10bfb078e46ab59';

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function filesIn(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

export const environment = { ...process.env, ROWGLASS_HOME: scratchFolder() };

/** Runs the built `rowglass images`. */
export function images(...args) {
  return spawnSync(process.execPath, [program, 'images', ...args], { encoding: 'utf8', env: environment });
}
