import { parentPort, workerData } from 'node:worker_threads';
import { type LineOptions, packedLines } from '../main/features/transfer/export/packed-lines';

parentPort?.on('message', ({ buffer, byteOffset, length }: Uint8Array<ArrayBuffer>) => {
  const lines = packedLines(Buffer.from(buffer, byteOffset, length), workerData as LineOptions);
  // Giving the part's memory away too frees it now. This thread makes too little garbage to collect it soon.
  parentPort?.postMessage(lines, [lines.buffer, buffer]);
});
