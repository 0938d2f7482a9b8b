import { open } from 'node:fs/promises';

const READ_SIZE = 1024 * 1024;

/**
 * A file's bytes, each piece valid only until the next is asked for. One buffer and few reads cost much less than a
 * stream does, and small pieces keep what is made from them short-lived.
 */
export async function* readPieces(path: string, size: number, signal?: AbortSignal): AsyncGenerator<Buffer, void> {
  await using file = await open(path);
  const buffer = Buffer.allocUnsafe(READ_SIZE);
  for (;;) {
    signal?.throwIfAborted();
    const { bytesRead } = await file.read(buffer, 0, READ_SIZE, null);
    if (bytesRead === 0) return;
    for (let start = 0; start < bytesRead; start += size)
      yield buffer.subarray(start, Math.min(start + size, bytesRead));
  }
}
