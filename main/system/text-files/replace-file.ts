import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { access, chmod, constants, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { RowglassError, misuse, toErrorData } from '../../../shared/errors';

const FLUSH_INTERVAL_MILLISECONDS = 200;

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

async function flushingDuring<Result>(path: string, writing: Promise<Result>): Promise<Result> {
  let flushing = Promise.resolve();
  const timer = setInterval(() => {
    // The system reports a failed flush only once, so it is kept for the end.
    flushing = flushing.then(() => flush(path));
    flushing.catch(() => undefined);
  }, FLUSH_INTERVAL_MILLISECONDS);
  const result = await writing.finally(() => clearInterval(timer));
  await flushing;
  return result;
}

/**
 * Lets `write` fill a temporary file beside `path`, which takes its place only when `write` succeeds. Call it in the
 * process that starts a job, not in the job, so that nothing is left when the job's process is killed.
 * `isLarge` flushes it along the way too, so that little is left to wait for at the end.
 */
export async function replaceFile<Result>(
  path: string,
  write: (temporary: string) => Promise<Result>,
  { isLarge = false } = {},
): Promise<Result> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw misuse(`${path} is a folder. Choose a file.`);
  // A pipe or a device cannot be replaced, and holds nothing to lose.
  if (existing && !existing.isFile()) return write(path);
  const destination = existing ? await realpath(path) : path;
  const temporary = join(dirname(destination), `.rowglass-${randomBytes(6).toString('hex')}.partial`);
  const removeAtExit = (): void => rmSync(temporary, { force: true });
  process.on('exit', removeAtExit);
  try {
    if (existing) await access(destination, constants.W_OK);
    await writeFile(temporary, '', { flag: 'wx', mode: existing ? 0o600 : 0o666 });
    const result = await (isLarge ? flushingDuring(temporary, write(temporary)) : write(temporary));
    await flush(temporary);
    if (existing) await chmod(temporary, existing.mode);
    await rename(temporary, destination);
    return result;
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    const { kind, code, message } = toErrorData(error);
    if (kind !== 'system') throw error;
    const outcome = existing ? 'is unchanged' : 'was not written';
    throw new RowglassError(kind, `${path} ${outcome}. ${message.replace(temporary, path)}`, { code });
  } finally {
    process.off('exit', removeAtExit);
  }
}

/** True when `path` is one of the others under any name, so that writing it would destroy that. */
export async function isAmongFiles(path: string, others: (string | undefined)[]): Promise<boolean> {
  const [file, ...known] = await Promise.all(
    [path, ...others].map((name) => (name ? stat(name, { bigint: true }).catch(() => undefined) : undefined)),
  );
  return file?.isFile() === true && known.some((other) => other?.ino === file.ino && other.dev === file.dev);
}
