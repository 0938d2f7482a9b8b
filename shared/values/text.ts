import { currentRegion, regionalNumber } from './region';
import type { Value } from './value';

const HEX_DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0').toUpperCase());

export function toHex(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += HEX_DIGITS[byte];
  return hex;
}

/** The whole value as text that `parseValue` reads back. NULL has no text: each caller shows it in its own way. */
export function valueText(value: NonNullable<Value>): string {
  if (value instanceof Uint8Array) return `0x${toHex(value)}`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** For finding text in either case. A Greek sigma has two small forms, and SQL's patterns would stop at a NUL. */
export function foldCase(text: string): string {
  return text.toLowerCase().replaceAll('ς', 'σ').replaceAll('\0', '␀');
}

/** Equal exactly when the values are equal in type and content, for use as a map key. */
export function identityOf(values: readonly Value[]): string {
  return JSON.stringify(values.map((value) => (value === null ? null : [typeof value, valueText(value)])));
}

export function formatCount(count: number | bigint | string): string {
  return regionalNumber(String(count), currentRegion(), true);
}

/** `1 row`, `2,155 rows`. */
export function counted(count: number | bigint, singular: string, plural: string = `${singular}s`): string {
  return `${formatCount(count)} ${Number(count) === 1 ? singular : plural}`;
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 3);
  const size = String(Number((bytes / 1024 ** power).toFixed(1)));
  return `${regionalNumber(size, currentRegion())} ${['KB', 'MB', 'GB'][power - 1]}`;
}
