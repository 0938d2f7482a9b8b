import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The user's data folder: the same for the window, the browser host and the command line. */
export function homeFolder(): string {
  const { ROWGLASS_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (ROWGLASS_HOME) return resolve(ROWGLASS_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Rowglass');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Rowglass');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Rowglass');
}

/** A file name for what is stored about the database at a location. */
export function locationKey(location: string): string {
  return createHash('sha256').update(location).digest('hex').slice(0, 32);
}
