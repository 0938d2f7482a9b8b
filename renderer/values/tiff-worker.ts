import UTIF from 'utif2';
import { exceedsPixelLimit } from '../../shared/pictures/formats';

// The decoder looks at `window` when it meets CMYK, and a worker has none.
Object.assign(self, { window: self });

const TAGS = {
  width: 256,
  height: 257,
  compression: 259,
  colourModel: 262,
  stripOffsets: 273,
  stripSizes: 279,
  tileOffsets: 324,
  tileSizes: 325,
};
/** None, three kinds of fax, LZW, two of JPEG, two of Deflate, and PackBits. */
const COMPRESSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 32946, 32773];
/** Two of grey, RGB, a palette, CMYK and YCbCr. */
const COLOUR_MODELS = [0, 1, 2, 3, 5, 6];

/** The decoder makes a blank picture of what it does not know or cannot find, and says nothing. */
function isDecodable(page: UTIF.IFD, fileSize: number): boolean {
  const field = (name: keyof typeof TAGS): number[] => Array.from((page[`t${TAGS[name]}`] ?? []) as number[]);
  const offsets = [...field('stripOffsets'), ...field('tileOffsets')];
  const sizes = [...field('stripSizes'), ...field('tileSizes')];
  return (
    !exceedsPixelLimit({ width: field('width')[0], height: field('height')[0] }) &&
    COMPRESSIONS.includes(field('compression')[0] ?? 1) &&
    COLOUR_MODELS.includes(field('colourModel')[0] ?? 0) &&
    offsets.length > 0 &&
    offsets.every((offset, index) => offset + (sizes[index] ?? 0) <= fileSize)
  );
}

/** The first page. */
async function toPng(file: Blob): Promise<Blob | null> {
  const bytes = await file.arrayBuffer();
  const [page] = UTIF.decode(bytes);
  if (!page || !isDecodable(page, file.size)) return null;
  UTIF.decodeImage(bytes, page);
  const pixels = new ImageData(new Uint8ClampedArray(UTIF.toRGBA8(page)), page.width, page.height);
  const canvas = new OffscreenCanvas(page.width, page.height);
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.convertToBlob();
}

self.onmessage = async ({ data }: MessageEvent<Blob>): Promise<void> =>
  self.postMessage(await toPng(data).catch(() => null));
