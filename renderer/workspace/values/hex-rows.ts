import { toHex } from '../../../shared/values/text';

export interface HexLayout {
  bytesPerRow: number;
  offsetDigits: number;
}

/** The longest rows that fit a width in characters. Each byte takes four: two digits, a space and a letter. */
export function hexLayout(size: number, characters: number): HexLayout {
  const offsetDigits = Math.max((size - 1).toString(16).length, 4);
  const bytesPerRow = [32, 16, 8].find((count) => offsetDigits + 1 + count * 4 <= characters) ?? 4;
  return { bytesPerRow, offsetDigits };
}

export function hexOffset(offset: number, { offsetDigits }: HexLayout): string {
  return offset.toString(16).toUpperCase().padStart(offsetDigits, '0');
}

export function hexDigits(bytes: Uint8Array, { bytesPerRow }: HexLayout): string {
  return toHex(bytes)
    .replace(/../g, '$& ')
    .padEnd(bytesPerRow * 3);
}

export function hexLetters(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
}
