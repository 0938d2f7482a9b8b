import type { StagedValue } from '../../shared/ipc/editing';
import type { Row } from '../../shared/ipc/rows';
import { tryParseValue } from '../../shared/values/parse';
import { MIDNIGHT } from '../records/default-format';
import type { RecordColumn } from '../records/layout';

/** SQLite has no type for dates, so they are often in a column of text, which the grid then shows as dates. */
export function holdsDatesAsText({ valueType, format }: RecordColumn): boolean {
  return (valueType === 'text' || valueType === 'any') && (format === 'date' || format === 'dateTime');
}

/** A day gets the midnight that the column's other values have and the grid leaves out, or it would not equal them. */
export function stageTextDate(typed: string, column: RecordColumn, sample: readonly Row[]): StagedValue {
  const text = typed.trim();
  if (text === '') return { kind: 'value', value: null };
  if ((tryParseValue(text, 'datetime') ?? tryParseValue(text, 'datetimeoffset')) === undefined) {
    const problem = `${column.name} holds dates. Enter one such as 2025-01-31, or give the column the format Plain to enter other text.`;
    return { kind: 'unfit', text: typed, problem };
  }
  const model = sample.map(({ cells }) => cells[column.ordinal]).find((cell) => typeof cell === 'string');
  const isDay = tryParseValue(text, 'date') !== undefined;
  return { kind: 'value', value: isDay && model && MIDNIGHT.test(model) ? text + model.slice(text.length) : text };
}
