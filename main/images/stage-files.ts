import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SavedForm } from '../../shared/ipc/images';
import { fileContent } from '../../shared/pictures/file-content';
import { safeFileName } from '../../shared/pictures/file-names';
import { type RowStream, streamRows } from '../browsing/row-stream';
import type { JobContext } from '../jobs/job';
import { keyText } from './key-text';

export interface StagedFiles {
  /** Each lies in the staging folder under its index, so that no name from the database is used there. */
  files: { stem: string; extension: string; isPicture: boolean }[];
  nulls: number;
}

/** Writes out the first column of `rows`. Any further columns name the files. */
export async function stageFiles(
  { rows, form, staging }: { rows: RowStream; form: SavedForm; staging: string },
  context: JobContext,
): Promise<StagedFiles> {
  const staged: StagedFiles = { files: [], nulls: 0 };
  let done = 0;
  for await (const batch of streamRows(rows, context)) {
    for (const [value = null, ...key] of batch) {
      context.signal.throwIfAborted();
      context.progress({ done: done++, unit: 'rows' });
      if (value === null) {
        staged.nulls++;
        continue;
      }
      const { bytes, extension, isPicture } = fileContent(value, form);
      await writeFile(join(staging, String(staged.files.length)), bytes);
      staged.files.push({ stem: safeFileName(key.length > 0 ? keyText(key) : String(done)), extension, isPicture });
    }
  }
  return staged;
}
