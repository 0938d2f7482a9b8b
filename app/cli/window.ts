import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { builtFile } from '../../main/storage/built-files';
import { serve } from './serve';
import { type Subcommand, readArguments } from './usage';

/** An Electron that fails within this time never showed a window. */
const STARTUP_MILLISECONDS = 5000;

/** Asked in another process, because the `electron` package downloads its binary, noisily, when first loaded. */
async function findElectron(): Promise<string | undefined> {
  const script = "process.stdout.write('\\n' + require('electron'))";
  const asked = promisify(execFile)(process.execPath, ['-e', script], { cwd: builtFile() });
  const path = (await asked.catch(() => undefined))?.stdout.split('\n').at(-1);
  return path && existsSync(path) ? path : undefined;
}

/** Resolves when the window has closed, or at once with the reason why it cannot open. */
async function runElectron(args: string[], signal: AbortSignal): Promise<{ status: number } | { obstacle: string }> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return { obstacle: 'There is no display' };
  const electron = await findElectron();
  if (!electron) return { obstacle: "Electron's binary is not installed and could not be downloaded" };
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = performance.now();
  const child = spawn(electron, [...flags, builtFile('..'), ...args], { stdio: 'inherit', env });
  signal.addEventListener('abort', () => child.kill());
  const [code, cause] = await once(child, 'exit').catch((error: Error) => [null, error.message]);
  if (code === 0 || signal.aborted) return { status: 0 };
  if (performance.now() - started > STARTUP_MILLISECONDS) return { status: 1 };
  return { obstacle: `Electron could not start (${cause ?? `exit status ${code}`})` };
}

export const windowCommand: Subcommand = {
  usage: 'rowglass [TARGET]\n    The desktop window.',
  async run(args, signal) {
    const { positionals } = readArguments(args, ['[TARGET]'], {});
    const outcome = await runElectron(positionals, signal);
    if ('status' in outcome) return outcome.status;
    console.error(`${outcome.obstacle}, so Rowglass opens in a browser instead.`);
    return serve({ target: positionals[0], port: 0, open: true }, signal);
  },
};
