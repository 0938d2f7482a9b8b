import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import type { Target } from '../../data/targets/target';
import { homeFolder, locationKey } from '../../system/storage/home';
import { isRunning } from '../../system/storage/scratch';

/** When it was claimed, and by which process. */
const FOLDER_NAME = /^(\d+)-(\d+)-\w+$/;

/** The folders of this process's open journals. One that is being given up has the promise of that. */
const held = new Map<string, Promise<void> | undefined>();

function isAbandoned(parent: string, name: string): boolean {
  const [claimedAt, owner] = FOLDER_NAME.exec(name)?.slice(1).map(Number) ?? [];
  if (claimedAt === undefined || owner === undefined || held.has(join(parent, name))) return false;
  // After a restart of the machine, the number may be another program's.
  return owner === process.pid || !isRunning(owner) || claimedAt < Date.now() - uptime() * 1000;
}

/**
 * A folder, within the user's data folder, for one window's changes to a database: the newest that a closed or crashed
 * window left, else one that does not exist yet. Two windows never share one, or both would save its rows.
 */
export async function claimFolder({ location, readOnly }: Target): Promise<string> {
  await Promise.allSettled(held.values());
  const parent = join('changes', locationKey(location));
  const folder = join(parent, `${Date.now()}-${process.pid}-${randomUUID().slice(0, 8)}`);
  held.set(folder, undefined);
  // What was left waits for a window that can save it.
  const names = readOnly ? [] : await readdir(join(homeFolder(), parent)).catch(() => []);
  for (const name of names
    .filter((candidate) => isAbandoned(parent, candidate))
    .sort()
    .reverse()) {
    // Of two instances that try this at once, one fails.
    const isOurs = await rename(join(homeFolder(), parent, name), join(homeFolder(), folder)).then(
      () => true,
      () => false,
    );
    if (isOurs) break;
  }
  return folder;
}

export async function createFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: 0o700 });
}

/** A page that is reloaded asks for the folder again before `lastWork` has ended, and waits for it. */
export function giveUpFolder(folder: string, lastWork: Promise<void>): Promise<void> {
  const done = lastWork.finally(() => held.delete(folder));
  held.set(folder, done);
  return done;
}
