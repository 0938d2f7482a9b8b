import { existsSync, readFileSync } from 'node:fs';
import { runProgram } from './programs.mjs';

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

function areInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** npm passes --global on to its own set-up of the clone, and so would install a link to a folder that it then deletes. */
function refuseGlobalFromGit() {
  if (!process.env._PACOTE_NO_PREPARE_ || process.env.npm_config_global !== 'true') return;
  throw new Error(
    'npm cannot build a git URL for a global install. Run `npm pack URL`, then `npm install -g` its file.',
  );
}

export async function installDependencies() {
  refuseGlobalFromGit();
  // npm runs the `prepare` script at the end of an installation, which must not begin another.
  if (process.env.npm_lifecycle_event === 'prepare' || areInstalled()) return;
  console.error('Installing the dependencies…');
  // Warnings are left out: most say that Node 20 is too old, and the pinned Node arrives with this installation.
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  const status = await runProgram('npm', args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
  if (status !== 0) throw new Error('`npm ci` failed. Mend what it reported above, and try again.');
}
