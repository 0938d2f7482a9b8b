import { call } from '../ipc/call';
import { bridge } from '../ipc/transport';

const CHUNK_BYTES = 4 * 1024 * 1024;

/** The path of a dropped or pasted file. One without a path, as in a browser, is copied to a temporary file. */
export async function pathOfFile(file: File, signal?: AbortSignal): Promise<{ path: string; isCopy: boolean }> {
  let path = bridge?.pathOf(file) ?? '';
  if (path) return { path, isCopy: false };
  const upload = crypto.randomUUID();
  for (let start = 0; start === 0 || start < file.size; start += CHUNK_BYTES) {
    const bytes = new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
    path = await call('files.upload', { upload, name: file.name, bytes }, { signal });
  }
  return { path, isCopy: true };
}
