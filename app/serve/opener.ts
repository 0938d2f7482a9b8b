import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { misuse } from '../../shared/errors';
import type { Opener } from '../../main/system/gateway/host';

/** An opener that finds no program says so at once. One that does may last as long as that program. */
const FAILURE_WAIT_MILLISECONDS = 1000;

function commandFor(path: string, showsFolder: boolean): string[] {
  if (process.platform === 'darwin') return showsFolder ? ['open', '-R', path] : ['open', path];
  if (process.platform !== 'win32') return ['xdg-open', showsFolder ? dirname(path) : path];
  // Explorer splits its arguments at commas unless they are quoted. A Windows path cannot hold a quote.
  return [join(process.env.SystemRoot ?? 'C:\\Windows', 'explorer.exe'), `${showsFolder ? '/select,' : ''}"${path}"`];
}

async function start(path: string, showsFolder: boolean): Promise<void> {
  const [program = '', ...args] = commandFor(path, showsFolder);
  const child = spawn(program, args, { stdio: 'ignore', detached: true, windowsVerbatimArguments: true });
  child.unref();
  // Explorer ends with the status 1 even when it succeeds.
  const failed = once(child, 'exit').then(
    ([status]) => status !== 0 && process.platform !== 'win32',
    () => true,
  );
  if (await Promise.race([failed, delay(FAILURE_WAIT_MILLISECONDS, false)]))
    throw misuse(`The system has no program to open ${showsFolder ? dirname(path) : path}. Open it from one yourself.`);
}

/** The browser runs on this machine, so this machine's desktop is the user's. */
export const systemOpener: Opener = {
  open: (path) => start(path, false),
  showInFolder: (path) => start(path, true),
};
