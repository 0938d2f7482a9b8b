import { misuse } from '../../../shared/errors';
import {
  MAX_PIXELS,
  MAX_SIDE,
  PICTURE_FORMATS,
  type PictureFormat,
  type PixelSize,
  exceedsPixelLimit,
} from '../../../shared/pictures/formats';
import { type Picture, SNIFFED_BYTES, readPicture, sniffPicture } from '../../../shared/pictures/picture';
import { withNamespace } from '../../../shared/pictures/svg';
import { isWhole } from '../../../shared/values/cell';
import { formatCount, formatSize } from '../../../shared/values/text';
import { tiffToPng } from './decode-tiff';
import { type ValueRef, binarySize, readBytes, readRange } from './read-bytes';

const LARGEST_SHOWN_PICTURE = 64 * 1024 * 1024;

/** A picture that is known to decode. */
export interface LoadedPicture extends PixelSize, Pick<Picture, 'format' | 'wrapped'> {
  /** A file that an `img` element can show. In such an element an SVG runs no script and fetches nothing. */
  file: Blob;
}

export interface LoadOptions {
  signal?: AbortSignal;
  /** A picture with a longer side than this is shrunk. */
  longestSide?: number;
}

/** Null when the value is no picture. */
export async function formatOf(value: ValueRef, signal?: AbortSignal): Promise<PictureFormat | null> {
  const { cell } = value;
  if (isWhole(cell)) return cell instanceof Uint8Array ? sniffPicture(cell) : null;
  if (cell.kind !== 'blob') return null;
  return cell.format === 'unread' ? sniffPicture(await readRange(value, 0, SNIFFED_BYTES, signal)) : cell.format;
}

/** Only an `img` element decodes SVG. */
export async function withImage<Result>(file: Blob, read: (image: HTMLImageElement) => Result): Promise<Result> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return await read(image);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

async function decodeRaster(file: Blob, longestSide: number): Promise<PixelSize & { file: Blob }> {
  const bitmap = await createImageBitmap(file);
  const { width, height } = bitmap;
  const scale = longestSide / Math.max(width, height);
  try {
    if (scale >= 1) return { file, width, height };
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    const context = canvas.getContext('2d');
    if (context) context.imageSmoothingQuality = 'medium';
    context?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    return { file: await canvas.convertToBlob(), width, height };
  } finally {
    bitmap.close();
  }
}

async function decode(picture: Picture, options: LoadOptions): Promise<PixelSize & { file: Blob }> {
  const { format, width, height } = picture;
  const content = format === 'svg' ? withNamespace(picture.bytes) : picture.bytes;
  const file = new Blob([content as BlobPart], { type: PICTURE_FORMATS[format].mimeType });
  if (format === 'svg') {
    return withImage(file, (image) => ({ file, width: width ?? image.width, height: height ?? image.height }));
  }
  // Without a size from the headers, nothing would bound what decoding takes.
  if (!width || !height) throw new Error('The headers give no size.');
  const raster = format === 'tiff' ? await tiffToPng(file, options.signal) : file;
  return decodeRaster(raster, options.longestSide ?? Infinity);
}

/** Fails with the reason when the picture is too large or damaged. */
export async function loadPicture(value: ValueRef, options: LoadOptions = {}): Promise<LoadedPicture> {
  if ((binarySize(value.cell) ?? 0) > LARGEST_SHOWN_PICTURE) {
    throw misuse(`A picture of more than ${formatSize(LARGEST_SHOWN_PICTURE)} is not shown. Save it to see it.`);
  }
  const picture = readPicture(await readBytes(value, options.signal));
  if (!picture) throw misuse('This value is not a picture.');
  const { format, wrapped, width = 0, height = 0 } = picture;
  const { label } = PICTURE_FORMATS[format];
  if (exceedsPixelLimit(picture)) {
    throw misuse(
      `This ${label} claims ${formatCount(width)} × ${formatCount(height)} pixels and is not decoded. ` +
        `The limit is ${MAX_PIXELS / 1e6} megapixels, and ${formatCount(MAX_SIDE)} a side.`,
    );
  }
  try {
    return { format, wrapped, ...(await decode(picture, options)) };
  } catch {
    options.signal?.throwIfAborted();
    throw misuse(`This ${label} is damaged, or of a kind that cannot be shown.`);
  }
}
