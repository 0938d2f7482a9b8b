import { valueText } from '../../../../shared/values/text';
import { uniqueNames } from '../../../../shared/values/unique-names';
import type { Column, Value } from '../../../../shared/values/value';
import { decodeRows } from '../../../data/seam/row-batch';
import { fitsDouble } from '../../../system/file-tables/fits-double';
import type { ExportOptions, Results } from './format-writer';

type Encoder = (value: NonNullable<Value>) => string;

/** Most readers of JSON turn every number into a float, so one that a float would change is written as a string. */
function jsonEncoder({ valueType, children }: Column): Encoder {
  const childObject = children && objectEncoder(children);
  return (value) => {
    switch (typeof value) {
      case 'string':
        return valueType === 'decimal' && fitsDouble(value) ? value : JSON.stringify(value);
      case 'bigint':
        return Number.isSafeInteger(Number(value)) ? String(value) : `"${value}"`;
      case 'number':
        return Number.isFinite(value) ? valueText(value) : `"${value}"`;
      case 'boolean':
        return String(value);
      default:
        return childObject ? `[${decodeRows(value).map(childObject).join(',')}]` : `"${textOf(value)}"`;
    }
  };
}

function objectEncoder(columns: Column[]): (row: Value[]) => string {
  const keys = uniqueNames(columns.map(({ name }) => name)).map((name) => JSON.stringify(name));
  const encoders = columns.map(jsonEncoder);
  return (row) => {
    const members = encoders.map((encode, ordinal) => {
      const value = row[ordinal] ?? null;
      return `${keys[ordinal]}:${value === null ? 'null' : encode(value)}`;
    });
    return `{${members.join(',')}}`;
  };
}

/** A value's text in a format without nesting, where child rows are written as JSON. */
export function textOf(value: NonNullable<Value>, column?: Column): string {
  if (typeof value !== 'object') return valueText(value);
  if (column?.children) return jsonEncoder(column)(value);
  // The same text as `valueText` gives, many times faster for a picture.
  return `0x${Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex').toUpperCase()}`;
}

/** One array for each result. */
export async function* writeJson(results: Results, { notice }: ExportOptions): AsyncGenerator<string, void> {
  let count = 0;
  for await (const { columns, batches } of results) {
    if (++count === 2) notice('There are several results, so the output has several JSON arrays, one after another.');
    const encode = objectEncoder(columns);
    let isEmpty = true;
    for await (const rows of batches) {
      yield `${isEmpty ? '[' : ','}\n  ${rows.map(encode).join(',\n  ')}`;
      isEmpty = false;
    }
    yield isEmpty ? '[]\n' : '\n]\n';
  }
}

export async function* writeJsonLines(results: Results): AsyncGenerator<string, void> {
  for await (const { columns, batches } of results) {
    const encode = objectEncoder(columns);
    for await (const rows of batches) yield `${rows.map(encode).join('\n')}\n`;
  }
}
