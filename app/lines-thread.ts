import { parentPort, workerData } from 'node:worker_threads';
import { type LineOptions, packedLines } from '../main/transfer/export/packed-lines';

parentPort?.on('message', ({ buffer, byteOffset, length }: Uint8Array) => {
  const lines = packedLines(Buffer.from(buffer, byteOffset, length), workerData as LineOptions);
  parentPort?.postMessage(lines, [lines.buffer]);
});
