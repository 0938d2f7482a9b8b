import { writeFile } from 'node:fs/promises';
import { RowglassError } from '../../../shared/errors';
import type { SavedForm } from '../../../shared/ipc/pictures';
import type { Value } from '../../../shared/values/value';
import type { JobContext } from '../../data/jobs/job';
import { type RowStream, streamRows } from '../browsing/row-stream';
import { fileContent } from './file-content';

type ValueSource = RowStream | { value: Value };

async function valueOf(from: ValueSource, context: JobContext): Promise<NonNullable<Value>> {
  if ('value' in from) return from.value ?? '';
  for await (const [row] of streamRows(from, context)) {
    const value = row?.[0] ?? null;
    if (value !== null) return value;
  }
  throw new RowglassError('conflict', 'The value no longer exists. Refresh to see the current rows.');
}

export async function valueExtension({ from }: { from: ValueSource }, context: JobContext): Promise<string> {
  return fileContent(await valueOf(from, context), 'plain').extension;
}

export async function saveValue(
  { from, form, path }: { from: ValueSource; form: SavedForm; path: string },
  context: JobContext,
): Promise<void> {
  await writeFile(path, fileContent(await valueOf(from, context), form).bytes, { signal: context.signal });
}
