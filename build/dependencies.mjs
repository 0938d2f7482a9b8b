import { existsSync, readFileSync } from 'node:fs';
import { refillGlobalFolder, restoreGlobalFolder } from './global-install.mjs';
import { runProgram } from './programs.mjs';

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

function areInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** Acts on `cwd` even when a global installation has started us. */
async function npm(args, cwd = '.') {
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location)$/.test(name));
  const env = Object.fromEntries(inherited);
  // Warnings are left out: most say that Node 20 is too old, and the pinned Node arrives with this installation.
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  const options = { cwd, env, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' };
  const status = await runProgram('npm', [...args, ...quiet], options);
  if (status !== 0) throw new Error(`\`npm ${args[0]}\` failed. Mend what it reported above, and try again.`);
}

/** npm runs the `prepare` script at the end of an installation, which must not begin another. */
function isInstalling() {
  const { npm_command: command = '', npm_config_global: isGlobal } = process.env;
  return /^(install|ci)$/.test(command) && isGlobal !== 'true';
}

export async function installDependencies() {
  const globalFolder = restoreGlobalFolder();
  if (!globalFolder && (isInstalling() || areInstalled())) return;
  console.error('Installing the dependencies…');
  await npm(['ci', '--include=dev']);
  if (globalFolder) await refillGlobalFolder(globalFolder, npm);
}
