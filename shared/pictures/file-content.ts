import type { SavedForm } from '../ipc/images';
import { valueText } from '../values/text';
import type { Value } from '../values/value';
import { PICTURE_FORMATS } from './formats';
import { readPicture } from './picture';

export interface FileContent {
  bytes: Uint8Array;
  extension: string;
  isPicture: boolean;
}

/** A value as a file. The start of a value is enough to tell the extension. */
export function fileContent(value: NonNullable<Value>, form: SavedForm): FileContent {
  if (!(value instanceof Uint8Array)) {
    return { bytes: new TextEncoder().encode(valueText(value)), extension: 'txt', isPicture: false };
  }
  const picture = readPicture(value);
  if (!picture || (picture.wrapped && form === 'stored')) {
    return { bytes: value, extension: 'bin', isPicture: picture !== null };
  }
  return { bytes: picture.bytes, extension: PICTURE_FORMATS[picture.format].extension, isPicture: true };
}
