import { appendFile, mkdir, readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { misuse } from '../../../shared/errors';
import type { FolderEntry, fileCalls } from '../../../shared/ipc/files';
import { formatSize } from '../../../shared/values/text';
import type { Handlers } from '../../system/gateway/handler';
import { scratchPath } from '../../system/storage/scratch';

const LARGEST_UPLOAD = 1024 ** 3;

class Upload {
  readonly path: string;
  private size = 0;

  constructor(name: string) {
    this.path = join(scratchPath('upload'), basename(name).replace(/^\.*$/, 'file'));
  }

  async append(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size > LARGEST_UPLOAD) {
      throw misuse(
        `A dropped or pasted file can have ${formatSize(LARGEST_UPLOAD)} at most. Choose it in the file dialog.`,
      );
    }
    await mkdir(dirname(this.path), { recursive: true });
    await appendFile(this.path, bytes);
  }

  close(): Promise<void> {
    return rm(dirname(this.path), { recursive: true, force: true });
  }
}

async function kindOf(path: string): Promise<'file' | 'folder' | 'nothing'> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return 'nothing';
  return found.isDirectory() ? 'folder' : 'file';
}

export const fileHandlers: Handlers<typeof fileCalls> = {
  'files.choose': async (choice, { host }) => (await host.chooseFile?.(choice)) ?? null,

  async 'files.list'(input) {
    const path = resolve(input.path ?? '.');
    const found = (await readdir(path, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
    const entries = await Promise.all(
      found.map(async (entry): Promise<FolderEntry> => {
        const entryPath = join(path, entry.name);
        const isFolder = entry.isSymbolicLink() ? (await kindOf(entryPath)) === 'folder' : entry.isDirectory();
        return { name: entry.name, path: entryPath, isFolder };
      }),
    );
    entries.sort(
      (left, right) => Number(right.isFolder) - Number(left.isFolder) || left.name.localeCompare(right.name),
    );
    return { path, parent: dirname(path) === path ? undefined : dirname(path), entries };
  },

  async 'files.locate'({ folder, name }) {
    const path = resolve(folder, name);
    return { path, found: await kindOf(path) };
  },

  async 'files.upload'({ upload: handle, name, bytes }, { handles }) {
    if (!handles.find(handle, Upload)) handles.add(new Upload(name), undefined, handle);
    const upload = handles.get(handle, Upload);
    await upload.append(bytes);
    return upload.path;
  },
};
