import { applyPalette, GIFEncoder, quantize } from 'gifenc/dist/gifenc.esm.js';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';

/** Four bytes a pixel: red, green, blue, alpha. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array;
}

export function encodePng({ width, height, data }: Raster): Uint8Array {
  const image = new PNG({ width, height });
  image.data.set(data);
  return PNG.sync.write(image, { colorType: 2, filterType: 1 });
}

export function encodeJpeg(raster: Raster): Uint8Array {
  return jpeg.encode(raster, 92).data;
}

export function encodeGif({ width, height, data }: Raster): Uint8Array {
  // The encoder reads the array's whole buffer, which a Node Buffer may share with others.
  const pixels = new Uint8Array(data);
  const palette = quantize(pixels, 256);
  const encoder = GIFEncoder();
  encoder.writeFrame(applyPalette(pixels, palette), width, height, { palette });
  encoder.finish();
  return encoder.bytes();
}

/** 24 bits a pixel, bottom row first, as Paint writes it. */
export function encodeBmp({ width, height, data }: Raster): Uint8Array {
  const pixelOffset = 54;
  const rowSize = Math.ceil((width * 3) / 4) * 4;
  const file = Buffer.alloc(pixelOffset + rowSize * height);
  file.write('BM');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(pixelOffset, 10);
  file.writeUInt32LE(40, 14);
  file.writeInt32LE(width, 18);
  file.writeInt32LE(height, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const source = (row * width + column) * 4;
      const target = pixelOffset + (height - 1 - row) * rowSize + column * 3;
      for (let channel = 0; channel < 3; channel++) file[target + channel] = data[source + 2 - channel] ?? 0;
    }
  }
  return file;
}
