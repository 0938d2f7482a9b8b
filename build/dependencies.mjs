import { existsSync, readFileSync } from 'node:fs';
import { runProgram } from './programs.mjs';

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

function areInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

export async function installDependencies() {
  // npm runs the `prepare` script at the end of an installation, which must not begin another.
  if (process.env.npm_lifecycle_event === 'prepare' || areInstalled()) return;
  console.error('Installing the dependencies…');
  // Warnings are left out: most say that Node 20 is too old, and the pinned Node arrives with this installation.
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  const status = await runProgram('npm', args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
  if (status !== 0) throw new Error('`npm ci` failed. Mend what it reported above, and try again.');
}
