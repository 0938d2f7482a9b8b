import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { projectFolder, scratchFolder } from './files';

export const program = join(projectFolder, 'dist/rowglass.js');

/** Runs the built `rowglass serve` with a data folder and a temporary folder of its own. */
export async function startHost(
  target = undefined,
  { home = scratchFolder(), temp = scratchFolder(), env = {}, cwd = undefined } = {},
) {
  const child = spawn(process.execPath, [program, 'serve', '--no-open', ...(target ? [target] : [])], {
    env: { ...process.env, ROWGLASS_HOME: home, ROWGLASS_TEMP: temp, ...env },
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const failed = exited.then(() => Promise.reject(new Error('rowglass serve ended before it printed its address')));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  const end = (signal) => async () => {
    child.kill(signal);
    await exited;
  };
  return { url, home, temp, pid: child.pid, stop: end('SIGTERM'), crash: end('SIGKILL') };
}
