// Every npm script starts here, so that each works in a fresh clone with nothing but Node 20 and npm.
import { existsSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installDependencies } from './dependencies.mjs';
import { runProgram } from './programs.mjs';

const thisFile = fileURLToPath(import.meta.url);
const [task, ...args] = process.argv.slice(2);
process.chdir(resolve(dirname(thisFile), '..'));

// Loaded late, because they need the dependencies.
const TASKS = {
  build: async () => (await import('./build.mjs')).build(),
  ready: async () => (await import('./build.mjs')).buildIfChanged(),
  start: async () => (await import('./start.mjs')).start(args),
  dev: async () => (await import('./dev.mjs')).develop(args),
  test: async () => (await import('./test.mjs')).test(),
  bench: async () => (await import('./bench.mjs')).bench(args),
  package: async () => {
    await TASKS.build();
    return (await import('./package.mjs')).packageApp(args);
  },
};

async function main() {
  if (!Object.hasOwn(TASKS, task)) throw new Error(`Name one of these tasks: ${Object.keys(TASKS).join(', ')}.`);
  await installDependencies();
  if (parseInt(process.versions.node) >= 22) {
    // The tools that a task starts must find this Node, and not an older one.
    process.env.PATH = `${dirname(process.execPath)}${delimiter}${process.env.PATH}`;
    return TASKS[task]();
  }
  const pinned = ['node', 'node.exe'].map((name) => resolve('node_modules/node/bin', name)).find(existsSync);
  if (!pinned) throw new Error('npm could not install the pinned Node for this machine. Install Node 22 or later.');
  return runProgram(pinned, [thisFile, task, ...args]);
}

main().then(
  (status) => (process.exitCode = typeof status === 'number' ? status : 0),
  (error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
