import { type ObjectName, objectKey } from '../catalog';
import { messageOf } from '../errors';
import type { RowChange, StagedValue } from '../ipc/editing';
import { type Cell, isWhole } from '../values/cell';
import { parseValue, tryParseValue } from '../values/parse';
import { identityOf, valueText } from '../values/text';
import type { Column, Value } from '../values/value';
import { type ValueLimits, whyUnfit } from './limits';

export const STAGED_NULL: StagedValue = { kind: 'value', value: null };

/** The id of a change to a row that the database has. */
export function storedRowId(table: ObjectName, key: Value[]): string {
  return `${objectKey(table)} ${identityOf(key)}`;
}

export function stagedIn({ values }: RowChange, name: string): StagedValue | undefined {
  return values.find(({ column }) => column === name)?.staged;
}

export function originalIn({ original }: RowChange, name: string): Cell | undefined {
  return original.find(({ column }) => column === name)?.cell;
}

/** The ids of the added rows from which a change takes values. */
export function parentsOf({ values }: RowChange): string[] {
  return values.flatMap(({ staged }) => (staged.kind === 'parent' ? [staged.row] : []));
}

/** Follows references to added rows as far as they lead to something that the user gave. */
export function resolveStaged(given: StagedValue, changeOf: (id: string) => RowChange | undefined): StagedValue {
  const seen = new Set<StagedValue>();
  let staged = given;
  while (staged.kind === 'parent' && !seen.has(staged)) {
    seen.add(staged);
    const parent = changeOf(staged.row);
    staged = (parent && stagedIn(parent, staged.column)) ?? staged;
  }
  return staged;
}

function checkJson(text: string, { name }: Column): void {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new Error(`${name} holds JSON, and this is not JSON. ${messageOf(error)}`, { cause: error });
  }
}

/** Reads what was typed or pasted. The column's type decides; nothing typed is NULL, except in a column of text. */
export function stageText(text: string, column: Column, limits: ValueLimits): StagedValue {
  const isText = column.valueType === 'text' || column.valueType === 'any';
  if (!isText && text.trim() === '') return STAGED_NULL;
  try {
    if (column.valueType === 'json') checkJson(text, column);
    const value = parseValue(text, column);
    const problem = whyUnfit(value, column, limits);
    return problem === undefined ? { kind: 'value', value } : { kind: 'unfit', text, problem };
  } catch (error) {
    return { kind: 'unfit', text, problem: messageOf(error) };
  }
}

/** One spelling for the values that a column takes as equal: 14 and 14.00, or true and SQLite's 1. */
export function canonicalText(value: NonNullable<Value>, { valueType }: Pick<Column, 'valueType'>): string {
  const text = valueText(value);
  if (valueType === 'any') return `${typeof value} ${text}`;
  const parsed = valueText(tryParseValue(text, valueType) ?? text);
  const hasFraction = ['decimal', 'time', 'datetime', 'datetimeoffset'].includes(valueType);
  return hasFraction ? parsed.replace(/\.(\d*?)0*(?= |$)/, (_, digits: string) => digits && `.${digits}`) : parsed;
}

/** True when writing the staged value over the cell would change nothing. */
export function changesNothing(staged: StagedValue, cell: Cell, column: Column): boolean {
  if (staged.kind !== 'value' || !isWhole(cell)) return false;
  if (staged.value === null || cell === null) return staged.value === cell;
  return canonicalText(staged.value, column) === canonicalText(cell, column);
}
