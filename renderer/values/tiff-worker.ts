import UTIF from 'utif2';

// The decoder looks at `window` when it meets CMYK, and a worker has none.
Object.assign(self, { window: self });

/** The first page. */
async function toPng(file: Blob): Promise<Blob | null> {
  const bytes = await file.arrayBuffer();
  const [page] = UTIF.decode(bytes);
  if (!page) return null;
  UTIF.decodeImage(bytes, page);
  const pixels = new ImageData(new Uint8ClampedArray(UTIF.toRGBA8(page)), page.width, page.height);
  const canvas = new OffscreenCanvas(page.width, page.height);
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.convertToBlob();
}

self.onmessage = async ({ data }: MessageEvent<Blob>): Promise<void> =>
  self.postMessage(await toPng(data).catch(() => null));
