import { bitmapFromDib, bitmapSize } from './bitmap';
import { ByteCursor, hasSignature, unlessCutShort } from './byte-cursor';

// An Access "OLE Object" value is a header of Access's own, an OLE 1.0 object, and a trailer.
const ACCESS_SIGNATURE = '\x15\x1c';
const OLE_VERSION = 0x0501;
const EMBEDDED_OBJECT = 2;
const STATIC_OBJECTS = [3, 5];
const PACKAGE_SIGNATURE = '\x02\0';
const PACKAGED_FILE = 3;
const PAINT_ALIGNMENT = 32;

export interface WrappedFile {
  bytes: Uint8Array;
  /** A package knows the file's name, in the code page of the computer that made it. */
  name?: string;
}

/** The file inside an Access OLE value, or null. Given the start of a value, it gives the start of the file. */
export function unwrapOle(bytes: Uint8Array): WrappedFile | null {
  if (!hasSignature(bytes, ACCESS_SIGNATURE)) return null;
  return unlessCutShort(() => {
    const cursor = new ByteCursor(bytes, 2);
    // The header holds names in the language of the Access that wrote it, so its size varies.
    cursor.seek(cursor.uint16());
    const kind = cursor.skip(4).uint32();
    const className = takeCounted(cursor);
    if (STATIC_OBJECTS.includes(kind)) {
      const bitmap = hasSignature(className, 'DIB\0') ? bitmapFromDib(takeCounted(cursor.skip(8))) : null;
      return bitmap && { bytes: bitmap };
    }
    if (kind !== EMBEDDED_OBJECT) return null;
    const [_topic, _item, content] = [takeCounted(cursor), takeCounted(cursor), takeCounted(cursor)];
    if (hasSignature(className, 'Package\0') && hasSignature(content, PACKAGE_SIGNATURE)) return packagedFile(content);
    return { bytes: bitmapFromDib(content) ?? withoutPadding(content) };
  });
}

function takeCounted(cursor: ByteCursor): Uint8Array {
  return cursor.take(cursor.uint32());
}

export function packagedFile(content: Uint8Array): WrappedFile | null {
  if (!hasSignature(content, PACKAGE_SIGNATURE)) return null;
  return unlessCutShort(() => {
    // A label and the original path come first; a package may also be a mere link to that path.
    const cursor = new ByteCursor(content, 2).skipZeroEndedText().skipZeroEndedText();
    const names = content.subarray(2, cursor.position);
    if (cursor.skip(2).uint16() !== PACKAGED_FILE) return null;
    const [temporaryPath, bytes] = [takeCounted(cursor), takeCounted(cursor)];
    // The user may have changed the label, and older versions put the icon's file in place of the path.
    const decoder = new TextDecoder('latin1');
    const name = [temporaryPath, names].flatMap((text) => decoder.decode(text).split('\0')).find(Boolean);
    return { bytes, name: name ?? '' };
  });
}

/** Paint rounds its bitmap up to a multiple of 32 bytes. */
function withoutPadding(content: Uint8Array): Uint8Array {
  if (!bitmapSize(content) || content.length % PAINT_ALIGNMENT !== 0) return content;
  const fileSize = new ByteCursor(content, 2).uint32();
  return content.length - fileSize < PAINT_ALIGNMENT ? content.subarray(0, fileSize) : content;
}

const uint16 = (value: number): number[] => [value & 0xff, value >>> 8];
const uint32 = (value: number): number[] => [...uint16(value & 0xffff), ...uint16(value >>> 16)];
const letters = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));

/** Wraps a BMP file as a Paint object, which is what a bound object frame in Access displays. */
export function wrapBitmap(bitmap: Uint8Array): Uint8Array {
  const [label, programId, className] = ['Bitmap Image\0', 'Paint.Picture\0', 'PBrush\0'];
  const namesOffset = 20;
  const header = [
    letters(ACCESS_SIGNATURE),
    uint16(namesOffset + label.length + programId.length),
    uint32(EMBEDDED_OBJECT),
    [label.length, programId.length, namesOffset, namesOffset + label.length].flatMap(uint16),
    uint32(0xffffffff),
    letters(label + programId),
    [OLE_VERSION, EMBEDDED_OBJECT, className.length].flatMap(uint32),
    letters(className),
    [0, 0, bitmap.length].flatMap(uint32),
  ].flat();
  const trailer = [OLE_VERSION, 0, 0xfe05ad01].flatMap(uint32);
  const wrapped = new Uint8Array(header.length + bitmap.length + trailer.length);
  wrapped.set(header);
  wrapped.set(bitmap, header.length);
  wrapped.set(trailer, header.length + bitmap.length);
  return wrapped;
}
