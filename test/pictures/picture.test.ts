import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exceedsPixelLimit, readPicture, SNIFFED_BYTES, sniffPicture, wrapBitmap } from '../../shared/pictures/picture';
import { copyOfRealData, hasRealData, noRealData } from '../support/files';
import { accessValue, counted, embedded, packaged } from './ole-objects';
import { pictureFiles, uint32 } from './picture-files';

const side = fc.integer({ min: 1, max: 60 });
const sniff = (bytes) => sniffPicture(bytes.subarray(0, SNIFFED_BYTES));

describe('plain pictures', () => {
  test.each(Object.keys(pictureFiles))('%s is known by its content, with its size', (format) => {
    fc.assert(
      fc.property(side, side, (width, height) => {
        const bytes = pictureFiles[format](width, height);
        expect(sniff(bytes)).toBe(format);
        expect(readPicture(bytes)).toEqual({ format, bytes, width, height, wrapped: false });
      }),
    );
  });

  test.each([
    ['VP8 ', [0, 0, 0, 0x9d, 1, 0x2a, 44, 1, 200, 0]],
    ['VP8L', [0x2f, ...uint32(299 | (199 << 14))]],
    ['VP8X', [0, 0, 0, 0, 43, 1, 0, 199, 0, 0]],
  ])('a WebP with a %s chunk gives its size', (chunk, content) => {
    const bytes = Buffer.concat([Buffer.from(`RIFF\0\0\0\0WEBP${chunk}`), counted(content)]);
    expect(readPicture(bytes)).toMatchObject({ format: 'webp', width: 300, height: 200 });
  });

  test.each([
    ['<svg viewBox="0 0 30 20" width="100%"/>', 30, 20],
    ['<svg viewBox="0,0,30,20" stroke-width="7" width="60px"/>', 60, 40],
    [
      `\ufeff<?xml version="1.0"?>\n<!-- a > b -->\n<!DOCTYPE svg [<!ENTITY a "b">]><svg width='1in' height='72pt'>`,
      96,
      96,
    ],
    ['<svg>', undefined, undefined],
  ])('the SVG %s has its size', (text, width, height) => {
    for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
      const picture = readPicture(bytes);
      expect([picture.format, picture.width, picture.height]).toEqual(['svg', width, height]);
    }
  });

  test.each([
    '',
    'BM',
    'BMW dealers in the north of the country, by name and town',
    '<html><svg></svg></html>',
    '<svgx>',
    '\0\0\x01\0'.padEnd(40, '\0'),
  ])('%j is no picture', (text) => expect(readPicture(Buffer.from(text))).toBeNull());

  test('absurd dimensions are seen in the header', () => {
    const png = pictureFiles.png(2, 2);
    expect(exceedsPixelLimit(readPicture(png))).toBe(false);
    png.writeUInt32BE(30_000, 16);
    png.writeUInt32BE(30_000, 20);
    expect(exceedsPixelLimit(readPicture(png))).toBe(true);
    const gif = pictureFiles.gif(2, 2);
    gif.writeUInt16LE(60_000, gif.indexOf(Buffer.of(0x2c, 0, 0, 0, 0)) + 5);
    expect(exceedsPixelLimit(readPicture(gif))).toBe(true);
  });

  test('no damage makes reading throw', () => {
    const files = Object.values(pictureFiles).map((write) => write(5, 4));
    const values = [...files, wrapBitmap(pictureFiles.bmp(5, 4)), ...files.map((file) => packaged(file))];
    const damage = fc.array(fc.tuple(fc.nat(200), fc.nat(255)));
    fc.assert(
      fc.property(fc.constantFrom(...values), damage, fc.nat(400), (value, changes, length) => {
        const bytes = Uint8Array.from(value.subarray(0, length));
        for (const [position, byte] of changes) bytes[position] = byte;
        expect(readPicture(bytes)?.format ?? null).toBe(sniff(bytes));
      }),
    );
  });
});

describe('Access OLE objects', () => {
  const expectInside = (value, format, file) => {
    expect(sniff(value)).toBe(format);
    expect(readPicture(value).wrapped).toBe(true);
    expect(Buffer.from(readPicture(value).bytes).equals(file)).toBe(true);
  };

  test('a wrapped bitmap comes back byte for byte', () => {
    fc.assert(
      fc.property(side, side, (width, height) => {
        const bitmap = pictureFiles.bmp(width, height);
        expectInside(wrapBitmap(bitmap), 'bmp', bitmap);
      }),
    );
  });

  test('the header may have any length', () => {
    const bitmap = pictureFiles.bmp(9, 9);
    fc.assert(
      fc.property(fc.string({ maxLength: 200 }), (label) =>
        expectInside(embedded(`BM${label}`, 'PBrush\0', bitmap), 'bmp', bitmap),
      ),
    );
  });

  test('a DIB becomes a BMP file', () => {
    const bitmap = pictureFiles.bmp(31, 17);
    expectInside(
      accessValue('Picture\0', uint32(3), counted('DIB\0'), Buffer.alloc(8), counted(bitmap.subarray(14))),
      'bmp',
      bitmap,
    );
    expectInside(embedded('Picture\0', 'StaticDib\0', bitmap.subarray(14)), 'bmp', bitmap);
  });

  test.each(Object.keys(pictureFiles))('a package gives its %s file', (format) => {
    const file = pictureFiles[format](40, 30);
    expectInside(packaged(file), format, file);
  });

  test('a package with a document or a link is no picture', () => {
    expect(readPicture(packaged('Dear Sir'))).toBeNull();
    expect(readPicture(packaged(pictureFiles.png(1, 1), 1))).toBeNull();
  });

  test("Northwind's 17 pictures are bitmaps, wrapped as we wrap them", ({ skip }) => {
    skip(!hasRealData, noRealData);
    const database = new Database(copyOfRealData('northwind.db'));
    const values = database
      .prepare('SELECT Picture FROM Categories UNION ALL SELECT Photo FROM Employees')
      .pluck()
      .all();
    database.close();
    expect(values.map(sniff)).toEqual(Array(17).fill('bmp'));
    const first = readPicture(values[0]);
    expect(first).toMatchObject({ width: 172, height: 120, wrapped: true });
    expect(createHash('sha256').update(first.bytes).digest('hex')).toBe(
      '35da30e50a2f5ca42a22deeade12525e4738b0c5cd0acbaed10bfb078e46ab59',
    );
    expect([...wrapBitmap(first.bytes).subarray(0, 74)]).toEqual([...values[0].subarray(0, 74)]);
  });
});
