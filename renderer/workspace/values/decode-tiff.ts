/** Damaged directories can send the decoder round in circles. */
const PATIENCE_MILLISECONDS = 15_000;

/** Browsers do not read TIFF. The decoder loads when it is first needed, and runs where it can be stopped. */
export async function tiffToPng(file: Blob, signal?: AbortSignal): Promise<Blob> {
  signal?.throwIfAborted();
  const worker = new Worker(new URL('./tiff-worker.ts', import.meta.url));
  let timer: number | undefined;
  try {
    return await new Promise<Blob>((resolve, reject) => {
      const fail = (): void => reject(new Error('The TIFF was not decoded.'));
      timer = window.setTimeout(fail, PATIENCE_MILLISECONDS);
      signal?.addEventListener('abort', fail);
      worker.onerror = fail;
      worker.onmessage = ({ data }: MessageEvent<Blob | null>): void => (data ? resolve(data) : fail());
      worker.postMessage(file);
    });
  } finally {
    clearTimeout(timer);
    worker.terminate();
  }
}
