import { valueText } from '../../../../shared/values/text';
import { ANYWHERE, AT_START, QUOTED, delimitedField } from './delimited-lines';

const [FEED, SPACE, QUOTE, COMMA, POINT, ZERO] = [10, 32, 34, 44, 46, 48];
const [OPEN, BACKSLASH, CLOSE, LETTER_N] = [91, 92, 93, 110];

/** Up to this length, every way of printing a float that reads back gives the same digits. */
const SHORT_FLOAT = 15;
const STOP = 4;
/** For the bytes of a JSON string. */
const IN_STRING = Uint8Array.from({ length: 256 }, (_, code) =>
  code === QUOTE || code === BACKSLASH ? STOP : (ANYWHERE[code] ?? 0),
);

export interface LineOptions {
  separator: number;
  unaltered: boolean;
}

let room = Buffer.alloc(0);

function endOfString(json: Buffer, start: number): number {
  let at = start;
  while (json[at] !== QUOTE) at += json[at] === BACKSLASH ? 2 : 1;
  return at;
}

/** Rewrites JSON arrays as the very lines that `DelimitedLines` gives for their values, making almost no strings. */
export function packedLines(json: Buffer, { separator, unaltered }: LineOptions): Uint8Array<ArrayBuffer> {
  // The most that a value can grow is from 1.0e+20 to its 21 digits.
  if (room.length < json.length * 3) room = Buffer.allocUnsafe(json.length * 4);
  const bytes = room;
  let length = 0;
  for (let at = 0; at < json.length;) {
    if (json[at] === OPEN) at++;
    const first = json[at] as number;
    const start = at;
    const field = length;
    if (first === QUOTE) {
      let needs = 0;
      for (let code = json[++at] as number; (needs |= IN_STRING[code] as number) < STOP; code = json[++at] as number)
        bytes[length++] = code;
      const last = json[at - 1] as number;
      if (
        json[at] !== QUOTE ||
        length === field ||
        AT_START[json[start + 1] as number] !== 0 ||
        last === SPACE ||
        last > 127
      ) {
        at = endOfString(json, at);
        const text = JSON.parse(json.toString('utf8', start, at + 1)) as string;
        length = field + bytes.write(delimitedField(text, unaltered), field);
      } else if (needs & QUOTED) {
        length = field;
        for (let from = start; from <= at; from++) bytes[length++] = json[from] as number;
      }
      at++;
    } else if (first === LETTER_N) at += 'null'.length;
    else {
      let isFloat = false;
      let hasExponent = false;
      for (let code = first; code !== COMMA && code !== CLOSE; code = json[++at] as number) {
        if (code === POINT) isFloat = true;
        else if (code > ZERO + 9) hasExponent = true;
        bytes[length++] = code;
      }
      if (hasExponent || (isFloat && (json[at - 1] === ZERO || at - start > SHORT_FLOAT))) {
        length = field + bytes.write(valueText(Number(json.toString('latin1', start, at))), field);
      }
    }
    bytes[length++] = json[at++] === COMMA ? separator : FEED;
  }
  return new Uint8Array(bytes.subarray(0, length));
}
