import type { ValueLimits } from '../../shared/editing/limits';
import { STAGED_NULL, stageText } from '../../shared/editing/staged-value';
import type { StagedValue } from '../../shared/ipc/editing';
import type { Row } from '../../shared/ipc/rows';
import type { Cell } from '../../shared/values/cell';
import { tryParseValue } from '../../shared/values/parse';
import { MIDNIGHT } from '../records/default-format';
import type { RecordColumn } from '../records/layout';

/** SQLite has no type for dates, so they are often in a column of text, which the grid then shows as dates. */
export function holdsDatesAsText({ valueType, format }: RecordColumn): boolean {
  return (valueType === 'text' || valueType === 'any') && (format === 'date' || format === 'dateTime');
}

/** A day gets the midnight that the column's other values have and the grid leaves out, or it would not equal them. */
function stageTextDate(typed: string, column: RecordColumn, model: Cell | undefined): StagedValue {
  const text = typed.trim();
  if (text === '') return STAGED_NULL;
  if ((tryParseValue(text, 'datetime') ?? tryParseValue(text, 'datetimeoffset')) === undefined) {
    const problem = `${column.name} holds dates. Enter one such as 2025-01-31, or give the column the format Plain to enter other text.`;
    return { kind: 'unfit', text: typed, problem };
  }
  const needsMidnight = tryParseValue(text, 'date') !== undefined && typeof model === 'string' && MIDNIGHT.test(model);
  return { kind: 'value', value: needsMidnight ? text + model.slice(text.length) : text };
}

/** Reads typed or pasted text by the column's type and, where that leaves it open, by what the column holds. */
export function stageTyped(
  text: string,
  column: RecordColumn,
  limits: ValueLimits,
  sample: readonly Row[],
): StagedValue {
  if (column.valueType !== 'any' && !holdsDatesAsText(column)) return stageText(text, column, limits);
  const model = sample.find(({ cells }) => cells[column.ordinal] !== null)?.cells[column.ordinal];
  if (holdsDatesAsText(column)) return stageTextDate(text, column, model);
  // Among numbers, 14.50 is one too, though it would not read back with its zero.
  const isAmount = (typeof model === 'number' || typeof model === 'bigint') && /^-?(0|[1-9]\d*)\.\d+$/.test(text);
  return stageText(isAmount ? text.replace(/\.?0+$/, '') : text, column, limits);
}
