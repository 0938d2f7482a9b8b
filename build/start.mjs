import { resolve } from 'node:path';
import { buildIfChanged } from './build.mjs';
import { runProgram } from './programs.mjs';

/** In the folder where the user typed the command, which npm has left, so that relative paths mean what they say. */
export function runRowglass(args, options = {}) {
  return runProgram(process.execPath, [resolve('dist/rowglass.js'), ...args], {
    cwd: process.env.INIT_CWD,
    ...options,
  });
}

export async function start(args) {
  await buildIfChanged();
  return runRowglass(args);
}
