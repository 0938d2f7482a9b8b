import { writeFile } from 'node:fs/promises';
import { RowglassError } from '../../shared/errors';
import type { SavedForm } from '../../shared/ipc/images';
import { fileContent } from '../../shared/pictures/file-content';
import type { Value } from '../../shared/values/value';
import { type RowStream, streamRows } from '../browsing/row-stream';
import type { JobContext } from '../jobs/job';

async function firstValue(stream: RowStream, context: JobContext): Promise<NonNullable<Value>> {
  for await (const [row] of streamRows(stream, context)) {
    const value = row?.[0] ?? null;
    if (value !== null) return value;
  }
  throw new RowglassError('conflict', 'The value no longer exists. Refresh to see the current rows.');
}

export async function saveValue(
  { from, form, path }: { from: RowStream | { value: Value }; form: SavedForm; path: string },
  context: JobContext,
): Promise<void> {
  const value = 'value' in from ? (from.value ?? '') : await firstValue(from, context);
  await writeFile(path, fileContent(value, form).bytes, { signal: context.signal });
}
