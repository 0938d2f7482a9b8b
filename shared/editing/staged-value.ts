import { type ObjectName, objectKey } from '../catalog';
import { messageOf, misuse } from '../errors';
import type { RowChange, StagedValue } from '../ipc/editing';
import { type Cell, isWhole } from '../values/cell';
import { type ChosenUnit, momentOf, utcClock } from '../values/moments';
import { parseValue, tryParseValue } from '../values/parse';
import {
  type Spelled,
  booleanOf,
  chosenUnitOf,
  holdsDates,
  holdsDecimalText,
  shownValue,
  spell,
  unitOfColumn,
} from '../values/spelling';
import { identityOf, valueText } from '../values/text';
import { type Column, type Value, isDated } from '../values/value';
import { type ValueLimits, whyUnfit } from './limits';
import { floatHolds } from './same-number';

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

/** A cell of a column without a type, or of a binary one, that has text or would be expected to. */
export function holdsText({ valueType, spelling }: Spelled, cell: Cell): boolean {
  if (valueType !== 'any' && valueType !== 'binary') return false;
  if (cell === null) return spelling?.kind === 'text';
  return isWhole(cell) ? typeof cell === 'string' : cell.kind === 'longText';
}

function readDate(text: string, column: Column, replaced: Cell): NonNullable<Value> {
  const { valueType } = column;
  const unit = unitOfColumn(column);
  // Copying a cell gives the number that is stored.
  const count = unit && tryParseValue(text, 'any');
  if (count !== undefined && typeof count !== 'string' && momentOf(count) !== undefined) return count;
  const moment = momentOf(text);
  const isDay = (value: Cell): boolean => isWhole(value) && momentOf(value, unit)?.layout.clock === 'none';
  const takesDaysOnly =
    valueType === 'date' && isDay(spell('2000-01-01', column)) && (replaced === null || isDay(replaced));
  if (!moment || (takesDaysOnly && !moment.clock.endsWith(' 00:00:00'))) return parseValue(text, column);
  return spell(text, column);
}

const UNIT_NAMES = { unixSeconds: 'seconds', unixMilliseconds: 'milliseconds', ticks: 'ticks of 100 nanoseconds' };

/** A date as the number that its column counts time in. */
function readCount(text: string, column: Column, unit: ChosenUnit): NonNullable<Value> {
  const { name, valueType } = column;
  const takesFractions = valueType === 'float' || valueType === 'decimal';
  // Copying a cell gives the number that is stored. A shorter one, such as 1997 or 20240131, was meant as a date.
  if (/^-?\d{9}/.test(text)) return parseValue(text, { name, valueType: takesFractions ? valueType : 'integer' });
  const moment = momentOf(text);
  if (!moment) return parseValue(text, { name, valueType: 'datetime' });
  const count = spell(text, column);
  const isExact = momentOf(count, unit)?.clock === utcClock(moment) && (takesFractions || typeof count === 'bigint');
  if (!isExact) throw misuse(`${name} counts ${UNIT_NAMES[unit]}, so this time would be rounded.`);
  return count;
}

/** Text as a value in the column's spelling, or an error that gives the form to use. */
export function readTyped(text: string, column: Column, replaced: Cell = null): NonNullable<Value> {
  const { valueType, spelling } = column;
  const trimmed = text.trim();
  const unit = chosenUnitOf(column);
  if (unit) return readCount(trimmed, column, unit);
  if (holdsDecimalText(column)) return parseValue(text, { ...column, valueType: 'decimal' });
  if (spelling?.kind === 'date' && (isDated(valueType) || momentOf(trimmed)))
    return readDate(trimmed, column, replaced);
  if (spelling?.kind === 'guid' && tryParseValue(text, 'guid')) return spell(trimmed, column);
  if (holdsText(column, replaced)) return text;
  if (valueType === 'boolean') return spell(booleanOf(trimmed) ?? parseValue(text, column), column);
  if (valueType === 'guid' && spelling) return tryParseValue(text, 'binary') ?? parseValue(text, column);
  // Dates of a form that is not known, such as 31.01.2025 or 20250131, are entered as their neighbours were.
  if (isDated(valueType) && spelling) return parseValue(trimmed, { ...column, valueType: 'any' });
  if (valueType !== 'any') return parseValue(text, column);
  if (replaced instanceof Uint8Array) return tryParseValue(text, 'binary') ?? text;
  // Among numbers, 14.50 is one too, though it would not read back with its zero.
  const isAmongNumbers = spelling?.kind === 'number' || typeof replaced === 'number' || typeof replaced === 'bigint';
  return parseValue(isAmongNumbers && /^-?(0|[1-9]\d*)\.\d+$/.test(text) ? text.replace(/\.?0+$/, '') : text, column);
}

/** Reading a long numeral as a float rounds it before any engine sees it. */
function whyDigitsAreLost(text: string, value: Value, column: Column): string | undefined {
  const { name, valueType } = column;
  if (valueType !== 'float' || typeof value !== 'number' || holdsDates(column) || floatHolds(value, text))
    return undefined;
  return `${name} keeps about 15 significant digits, so ${text.trim()} would be rounded to ${value}.`;
}

/**
 * Reads what was typed or pasted, and spells it as the column does. The column's type decides, and where it has none,
 * the value that is replaced. Nothing typed is NULL, except where text is held.
 */
export function stageText(text: string, column: Column, limits: ValueLimits, replaced: Cell = null): StagedValue {
  const isText = column.valueType === 'text' || column.valueType === 'any' || holdsText(column, replaced);
  if ((!isText || holdsDecimalText(column)) && text.trim() === '') return STAGED_NULL;
  try {
    if (column.valueType === 'json') checkJson(text, column);
    const value = readTyped(text, column, replaced);
    const problem = whyUnfit(value, column, limits) ?? whyDigitsAreLost(text, value, column);
    return problem === undefined ? { kind: 'value', value } : { kind: 'unfit', text, problem };
  } catch (error) {
    return { kind: 'unfit', text, problem: messageOf(error) };
  }
}

/** One spelling for the values that a column takes as equal: 14 and 14.00, or true and SQLite's 1. */
export function canonicalText(value: NonNullable<Value>, column: Spelled): string {
  const { valueType } = column;
  const text = valueText(valueType === 'boolean' ? shownValue(value, column) : value);
  if (valueType === 'any') return `${typeof value} ${text}`;
  const parsed = valueText(tryParseValue(text, valueType) ?? text);
  const hasFraction = ['decimal', 'time', 'datetime', 'datetimeoffset'].includes(valueType);
  return hasFraction ? parsed.replace(/\.(\d*?)0*(?= |$)/, (_, digits: string) => digits && `.${digits}`) : parsed;
}

/** True when writing the staged value over the cell would change nothing. */
export function changesNothing(staged: StagedValue, cell: Cell, column: Column, isCopy: boolean = false): boolean {
  if (staged.kind !== 'value' || !isWhole(cell)) return false;
  if (staged.value === null || cell === null) return staged.value === cell;
  if (isCopy) return identityOf([staged.value]) === identityOf([cell]);
  return canonicalText(staged.value, column) === canonicalText(cell, column);
}
