import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { builtFile } from '../../main/system/storage/built-files';

/** An Electron that fails within this time never showed a window. */
const STARTUP_MILLISECONDS = 10_000;
/** Finding the binary takes longer than this only while it is being downloaded. */
const FINDING_MILLISECONDS = 2000;
const KEPT_LOG_LENGTH = 16_384;

export type Outcome = { status: number } | { obstacle: string };

/** Asked in another process, because the `electron` package downloads its binary, noisily, when first loaded. */
async function findElectron(signal: AbortSignal): Promise<string | undefined> {
  const script = "process.stdout.write('\\n' + require('electron'))";
  const explain = (): unknown => process.stderr.isTTY && console.error('Downloading Electron, which happens once…');
  const slow = setTimeout(explain, FINDING_MILLISECONDS);
  const asked = promisify(execFile)(process.execPath, ['-e', script], { cwd: builtFile(), signal });
  const path = (await asked.catch(() => undefined))?.stdout.split('\n').at(-1);
  clearTimeout(slow);
  return path && existsSync(path) ? path : undefined;
}

/** The first sentence of the line that explains a failure to start, among Chromium's routine complaints. */
function causeIn(log: string): string | undefined {
  const line = /^.*(FATAL|error while loading shared libraries|Missing X server).*$/m.exec(log)?.[0];
  return line?.replace(/^\[.*?\] |^.*?: (?=error while)/, '').replace(/\.( .*)?$/, '');
}

/** Resolves when the window has closed, or soon with the reason why it cannot open. */
export async function runElectron(args: string[], signal: AbortSignal): Promise<Outcome> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return { obstacle: 'There is no display' };
  const electron = await findElectron(signal);
  if (signal.aborted) return { status: 0 };
  if (!electron) return { obstacle: "Electron's binary is not installed and could not be downloaded" };
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = performance.now();
  const child = spawn(electron, [...flags, builtFile('..'), ...args], { stdio: ['ignore', 'inherit', 'pipe'], env });
  // Chromium complains of much that does not matter, so its log is shown only after a failure.
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-KEPT_LOG_LENGTH)));
  signal.addEventListener('abort', () => child.kill());
  const [code, ending] = await once(child, 'close').catch((error: Error) => [null, error.message]);
  if (code === 0 || signal.aborted) return { status: 0 };
  const cause: string = causeIn(log) ?? ending ?? `exit status ${code}`;
  if (performance.now() - started < STARTUP_MILLISECONDS) return { obstacle: `Electron could not start (${cause})` };
  console.error(`${log}rowglass: The desktop window ended unexpectedly (${cause}).`);
  return { status: 1 };
}
