import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { misuse } from '../../../shared/errors';
import type { InputOf } from '../../../shared/ipc/contract';
import { formatOfPath } from '../../../shared/transfer/export-formats';
import type { CallContext } from '../../system/gateway/handler';
import type { Handles } from '../../system/gateway/handles';

/** For each page, the file or folder that it exported last. No other path is ever handed to the system. */
const lastWritten = new WeakMap<Handles, string>();

export function noteWritten(handles: Handles, path: string): void {
  lastWritten.set(handles, resolve(path));
}

export async function openWritten(
  { path: given, how }: InputOf<'host.openWritten'>,
  { handles, host }: CallContext,
): Promise<void> {
  const path = resolve(given);
  if (lastWritten.get(handles) !== path)
    throw misuse(`${path} is not what this window exported last. Export it again.`);
  const found = await stat(path).catch(() => undefined);
  if (!found) throw misuse(`${path} has been moved or deleted. Export it again.`);
  if (how === 'showInFolder') return host.opener.showInFolder(path);
  // Opening a name such as rows.bat would run a database's text. On macOS a folder can be a program too.
  const isDocument = found.isDirectory() ? !/\.app$/i.test(path) : formatOfPath(path) || /\.pdf$/i.test(path);
  if (!isDocument) throw misuse(`The system might run ${path} as a program, given its name. Use Show in folder.`);
  await host.opener.open(path);
}
