import { runTool } from './programs.mjs';

/** Makes this platform's installers in release/ from the built dist/. `args` go to electron-builder. */
export async function packageApp(args) {
  return runTool('electron-builder/cli.js', ['--publish=never', ...args]);
}
