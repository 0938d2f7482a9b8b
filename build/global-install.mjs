// To prepare a git URL, npm runs `npm install` in a temporary clone, and wrongly passes --global on to it. That moves
// aside the folder that is being installed into, with its dependencies, and links the clone in its place. The clone is
// then deleted, which would leave a dead link.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** Puts that folder back and gives its path, or does nothing and gives nothing in any other kind of installation. */
export function restoreGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global_prefix: prefix } = process.env;
  if (!isFromGit || !prefix) return undefined;
  const packages = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const folder = join(packages, manifest.name);
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync('.')) return undefined;
  const aside = readdirSync(packages).find((name) => name.startsWith(`.${manifest.name}-`));
  unlinkSync(folder);
  if (aside) renameSync(join(packages, aside), folder);
  else mkdirSync(folder);
  return folder;
}

/** Whatever npm unpacked while the folder was away is lost, so its dependencies start again. npm runs their scripts later. */
export async function refillGlobalFolder(folder, npm) {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, devDependencies: {} }));
  rmSync(join(folder, 'node_modules'), { recursive: true, force: true, maxRetries: 3 });
  await npm(['install', '--ignore-scripts', '--no-package-lock'], folder);
}
