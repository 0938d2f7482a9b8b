import { stat } from 'node:fs/promises';

/** True when `path` is one of the others under any name, so that writing it would destroy that. */
export async function isAmongFiles(path: string, others: (string | undefined)[]): Promise<boolean> {
  const [file, ...known] = await Promise.all(
    [path, ...others].map((name) => (name ? stat(name, { bigint: true }).catch(() => undefined) : undefined)),
  );
  return file?.isFile() === true && known.some((other) => other?.ino === file.ino && other.dev === file.dev);
}
