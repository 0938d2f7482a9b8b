import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Value } from '../../../../shared/values/value';
import { builtFile } from '../../../system/storage/built-files';
import type { PackedRows } from './format-writer';
import type { LineOptions } from './packed-lines';

/** Enough for the engine to read on while the thread starts. */
const MOST_WAITING_BYTES = 4 * 1024 * 1024;

/** Has a thread turn packed parts into lines while the engine packs the next. Plain rows pass through in their place. */
export async function* rewriteParts(
  parts: AsyncIterable<Value[][] | PackedRows>,
  options: LineOptions,
): AsyncGenerator<Value[][] | Uint8Array, void> {
  const thread = new Worker(builtFile('lines-thread.js'), { workerData: options });
  const replies = on(thread, 'message');
  const waitingSizes: number[] = [];
  async function* takeReplies(bytesLeft: number): AsyncGenerator<Uint8Array, void> {
    for (; waitingSizes.reduce((sum, size) => sum + size, 0) > bytesLeft; waitingSizes.shift()) {
      const [lines] = (await replies.next()).value as [Uint8Array];
      yield lines;
    }
  }
  try {
    for await (const part of parts) {
      if (Array.isArray(part)) {
        yield* takeReplies(0);
        yield part;
      } else {
        waitingSizes.push(part.json.length);
        thread.postMessage(part.json, [part.json.buffer as ArrayBuffer]);
        yield* takeReplies(MOST_WAITING_BYTES);
      }
    }
    yield* takeReplies(0);
  } finally {
    await thread.terminate();
  }
}
