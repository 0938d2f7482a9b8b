import { guardFormula } from '../../../../shared/transfer/formula-guard';
import type { Column, Value } from '../../../../shared/values/value';
import { textOf } from './json';

/** Every usual separator is quoted, so that a reader which has to guess the separator cannot be misled. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^$/;
const [FEED, SPACE, QUOTE] = [10, 32, 34];
export const [QUOTED, UNUSUAL] = [1, 2];
const FIRST_CAPACITY = 128 * 1024;

/** What each ASCII character means for its field: nothing, quotes around it, or the slow way. */
export const ANYWHERE = Uint8Array.from({ length: 128 }, (_, code) => {
  if (code === QUOTE || code < SPACE) return UNUSUAL;
  return NEEDS_QUOTES.test(`a${String.fromCharCode(code)}a`) ? QUOTED : 0;
});
export const AT_START = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\s'=+\-@]/.test(String.fromCharCode(code))),
);

export function delimitedField(given: string, unaltered: boolean): string {
  const text = unaltered ? given : guardFormula(given);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Writes rows as bytes. Plain ASCII is checked while it is copied, which takes half the time of joining strings. */
export class DelimitedLines {
  private bytes = Buffer.allocUnsafe(FIRST_CAPACITY);
  private length = 0;

  constructor(
    private readonly separator: number,
    private readonly unaltered: boolean,
  ) {}

  encode(rows: Value[][], columns: Column[]): Buffer {
    this.length = 0;
    for (const row of rows) {
      for (let ordinal = 0; ordinal < row.length; ordinal++) {
        const value = row[ordinal] ?? null;
        if (typeof value === 'string') this.addText(value);
        else if (typeof value === 'bigint' && value >= 0n && value <= 0x7fffffffn) this.addCount(Number(value));
        else if (value instanceof Uint8Array) this.add(delimitedField(textOf(value, columns[ordinal]), this.unaltered));
        else this.addAscii(value === null ? '' : textOf(value));
        this.bytes[this.length++] = ordinal + 1 < row.length ? this.separator : FEED;
      }
    }
    return Buffer.from(this.bytes.subarray(0, this.length));
  }

  /** Leaves room for two quotes and a separator too. */
  private reserve(size: number): void {
    const needed = this.length + size + 3;
    if (needed > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], Math.ceil(needed * 1.5));
  }

  private add(field: string): void {
    this.reserve(Buffer.byteLength(field));
    this.length += this.bytes.write(field, this.length);
  }

  private addAscii(text: string): void {
    this.reserve(text.length);
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  private addCount(count: number): void {
    this.reserve(10);
    let end = this.length + 1;
    for (let limit = 10; limit <= count; limit *= 10) end++;
    for (let at = end - 1, rest = count | 0; at >= this.length; at--, rest = (rest / 10) | 0)
      this.bytes[at] = 48 + (rest % 10);
    this.length = end;
  }

  private addText(text: string): void {
    const size = text.length;
    this.reserve(size);
    const { bytes, length: start } = this;
    const hasPlainEnds = size > 0 && AT_START[text.charCodeAt(0) & 127] === 0 && text.charCodeAt(size - 1) !== SPACE;
    let needs = hasPlainEnds ? 0 : UNUSUAL;
    for (let index = 0; index < size && needs < UNUSUAL; index++) {
      const code = text.charCodeAt(index);
      needs |= code < 128 ? (ANYWHERE[code] as number) : UNUSUAL;
      bytes[start + index] = code;
    }
    if (needs >= UNUSUAL) return this.add(delimitedField(text, this.unaltered));
    this.length += size;
    if (needs === 0) return;
    for (let at = start + size; at > start; at--) bytes[at] = bytes[at - 1] as number;
    bytes[start] = bytes[start + size + 1] = QUOTE;
    this.length += 2;
  }
}
