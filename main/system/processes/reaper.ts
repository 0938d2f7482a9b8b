import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';

/**
 * An idle connection process ends when it hears that its parent is gone, but one inside a SQLite statement hears nothing.
 * So a shell is told which are at work, and ends those when its input closes. A watchdog thread in each would cost 20 MB
 * a process. Windows needs neither, since there Node ends a process's children with it.
 */
const SCRIPT = `trap '' INT TERM HUP; while read -r line; do working=$line; done; [ -z "$working" ] || kill -9 $working`;

const working = new Set<number>();
let input: Socket | undefined;

function startReaper(): Socket {
  const shell = spawn('/bin/sh', ['-c', SCRIPT], { stdio: ['pipe', 'ignore', 'ignore'] });
  // Where there is no shell, an orphan ends when its statement does.
  shell.on('error', () => undefined).unref();
  return (shell.stdin as Socket).on('error', () => undefined).unref();
}

export function setWorking(processId: number | undefined, isWorking: boolean): void {
  if (process.platform === 'win32' || processId === undefined || working.has(processId) === isWorking) return;
  working[isWorking ? 'add' : 'delete'](processId);
  (input ??= startReaper()).write(`${[...working].join(' ')}\n`);
}
