import { deserialize, serialize } from 'node:v8';
import type { Value } from '../../../shared/values/value';

/**
 * V8's serializer costs as much for each small value as the driver took to read it, and little for a few large ones.
 * So the common values of a batch are gathered into one array of numbers and one string.
 */
interface Packed {
  count: number;
  width: number;
  /** For each value, the length of its text, or one of `MARKS`. */
  marks: Int16Array;
  /** Eight bytes for each float and integer. */
  numbers: DataView;
  text: string;
  others: Value[];
}

const MARKS = { null: -1, float: -2, integer: -3, other: -4 } as const;
const LONGEST_JOINED = 1024;
/** Used again for each ordinary batch: buffers lie outside the heap, and pile up between its collections. */
const WORKBENCH = new ArrayBuffer(1 << 18);

/** The rows are all of one length. */
export function encodeRows(rows: readonly Value[][]): Uint8Array {
  const width = rows[0]?.length ?? 0;
  const size = rows.length * width;
  const room = size * 10 <= WORKBENCH.byteLength ? WORKBENCH : new ArrayBuffer(size * 10);
  const numbers = new DataView(room);
  const marks = new Int16Array(room, size * 8, size);
  const others: Value[] = [];
  let text = '';
  let index = 0;
  let offset = 0;
  for (const row of rows) {
    for (const value of row) {
      if (typeof value === 'string' && value.length <= LONGEST_JOINED) {
        marks[index++] = value.length;
        text += value;
      } else if (typeof value === 'number') {
        marks[index++] = MARKS.float;
        numbers.setFloat64(8 * offset++, value);
      } else if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) {
        marks[index++] = MARKS.integer;
        numbers.setBigInt64(8 * offset++, value);
      } else {
        marks[index++] = value === null ? MARKS.null : MARKS.other;
        if (value !== null) others.push(value);
      }
    }
  }
  const used = new DataView(numbers.buffer, 0, 8 * offset);
  return serialize({ count: rows.length, width, marks, numbers: used, text, others } satisfies Packed);
}

export function decodeRows(bytes: Uint8Array): Value[][] {
  const { count, width, marks, numbers, text, others } = deserialize(bytes) as Packed;
  const rows: Value[][] = [];
  const read = { marks: 0, numbers: 0, text: 0, others: 0 };
  while (rows.length < count) {
    const row = new Array<Value>(width);
    for (let ordinal = 0; ordinal < width; ordinal++) {
      const mark = marks[read.marks++] ?? MARKS.null;
      if (mark >= 0) row[ordinal] = text.slice(read.text, (read.text += mark));
      else if (mark === MARKS.float) row[ordinal] = numbers.getFloat64(8 * read.numbers++);
      else if (mark === MARKS.integer) row[ordinal] = numbers.getBigInt64(8 * read.numbers++);
      else row[ordinal] = mark === MARKS.null ? null : (others[read.others++] ?? null);
    }
    rows.push(row);
  }
  return rows;
}
