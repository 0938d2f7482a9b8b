import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, misuse, toErrorData } from '../../../shared/errors';
import type { PictureFormat } from '../../../shared/pictures/formats';
import { SNIFFED_BYTES, readPicture } from '../../../shared/pictures/picture';
import { formatCount } from '../../../shared/values/text';
import type { JobContext } from '../../data/jobs/job';

const MOST_FILES = 200_000;
const AT_ONCE = 32;

export interface ListedFile {
  name: string;
  size: number;
  /** Absent when it is no picture. */
  format?: PictureFormat;
  isWrapped?: boolean;
  /** Why it could not be read. */
  problem?: string;
}

async function examine(folder: string, name: string): Promise<ListedFile[]> {
  const path = join(folder, name);
  try {
    const found = await stat(path);
    if (found.isDirectory()) return [];
    // Opening a pipe would wait for ever.
    if (!found.isFile()) return [{ name, size: 0 }];
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
    const picture = readPicture(buffer.subarray(0, bytesRead));
    return [{ name, size: found.size, format: picture?.format, isWrapped: picture?.wrapped }];
  } catch (error) {
    return [{ name, size: 0, problem: messageOf(error) }];
  }
}

/** A folder's own files, without those of its subfolders, each known by its content. In the order 1, 2, 10. */
export async function listFiles(folder: string, { signal, progress }: JobContext): Promise<ListedFile[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    const { code } = toErrorData(error);
    if (code === 'ENOENT') throw misuse(`The folder ${folder} does not exist. Check the path.`);
    throw code === 'ENOTDIR' ? misuse(`${folder} is a file. Give the folder that holds the pictures.`) : error;
  });
  if (names.length > MOST_FILES) {
    throw misuse(`${folder} has more than ${formatCount(MOST_FILES)} files. Divide them among several folders.`);
  }
  names.sort(new Intl.Collator('en', { numeric: true }).compare);
  const files: ListedFile[] = [];
  for (let done = 0; done < names.length; done += AT_ONCE) {
    signal.throwIfAborted();
    progress({ done, total: names.length, unit: 'files examined' });
    files.push(...(await Promise.all(names.slice(done, done + AT_ONCE).map((name) => examine(folder, name)))).flat());
  }
  return files;
}
