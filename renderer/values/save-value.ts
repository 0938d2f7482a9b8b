import type { SavedForm } from '../../shared/ipc/images';
import { fileContent } from '../../shared/pictures/file-content';
import { safeFileName } from '../../shared/pictures/file-names';
import { SNIFFED_BYTES } from '../../shared/pictures/picture';
import { isWhole } from '../../shared/values/cell';
import { withProgress } from '../controls/progress-dialog';
import { chooseFile } from '../files/choose-file';
import { call } from '../ipc/call';
import { binarySize, readBytes, readRange } from './read-bytes';
import type { ValueRef } from './value-ref';

async function extensionOf(value: ValueRef, form: SavedForm): Promise<string> {
  const { cell, column } = value;
  const size = binarySize(cell);
  if (size === undefined) return column.valueType === 'json' || column.valueType === 'xml' ? column.valueType : 'txt';
  return size === 0 ? 'bin' : fileContent(await readRange(value, 0, SNIFFED_BYTES), form).extension;
}

/** Asks where, and writes the value there. A stored one does not pass through the window. */
export async function saveValue(value: ValueRef, form: SavedForm): Promise<void> {
  const extension = await extensionOf(value, form);
  const path = await chooseFile({
    mode: 'save',
    title: form === 'plain' ? 'Save picture as' : 'Save value as',
    name: `${safeFileName(value.name)}.${extension}`,
    filters: [{ name: `${extension.toUpperCase()} files`, extensions: [extension] }],
  });
  if (path === undefined) return;
  await withProgress('Saving', async ({ signal }) => {
    const { address, cell } = value;
    const source =
      address && !isWhole(cell)
        ? { address }
        : { value: binarySize(cell) ? await readBytes(value, signal) : await value.read({ signal }) };
    await call('images.save', { source, form, path }, { signal });
  });
}
