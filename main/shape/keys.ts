import Big from 'big.js';
import { misuse } from '../../shared/errors';
import { type KeyName, placeText } from '../../shared/shape/shape';
import { valueText } from '../../shared/values/text';
import { type Column, type Value, isDated } from '../../shared/values/value';

const PADDED_TYPE = /^(n?char|character|bpchar)\s*(\(|$)/i;
const DECIMAL = /^-?\d+(\.\d+)?$/;

/** One spelling for values that the engine would call equal although their columns differ in scale or width. */
function spelling(value: NonNullable<Value>, { valueType, dataType }: Column): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value === 'number' && Number.isFinite(value)) return value === 0 ? '0' : new Big(value).toFixed();
  if (typeof value !== 'string') return valueText(value);
  if (valueType === 'decimal' && DECIMAL.test(value)) return new Big(value).toFixed();
  if (valueType === 'guid') return value.toLowerCase();
  if (isDated(valueType) || valueType === 'time') {
    return value.replace(/\.(\d*?)0*(?= |$)/, (_, digits) => (digits ? `.${digits}` : '')).replace(/ 00:00:00$/, '');
  }
  return PADDED_TYPE.test(dataType) ? value.trimEnd() : value;
}

function ordinalOf({ name, place }: KeyName, columns: Column[], side: string): number {
  const refuse = (problem: string): never => {
    throw misuse(`RELATE names ${name} (${placeText(place)}), but ${problem}`, { line: place.line });
  };
  const matching = (same: (other: string) => boolean): number[] =>
    columns.flatMap((column, ordinal) => (!column.children && same(column.name) ? ordinal : []));
  const exact = matching((other) => other === name);
  const [ordinal, second] = exact.length > 0 ? exact : matching((other) => other.toLowerCase() === name.toLowerCase());
  if (second !== undefined) refuse(`the ${side} has several columns of that name. Rename one with AS.`);
  const names = columns.map((column) => column.name).join(', ');
  return ordinal ?? refuse(`the ${side} has no such column. Its columns are: ${names}.`);
}

/** Gives a row's key as text, or nothing when part of it is NULL, which equals nothing. */
export type KeyReader = (row: Value[]) => string | undefined;

export function keyReader(names: KeyName[], columns: Column[], side: 'parent' | 'child'): KeyReader {
  const ordinals = names.map((name) => ordinalOf(name, columns, side));
  return (row) => {
    const parts: string[] = [];
    for (const ordinal of ordinals) {
      const [value = null, column] = [row[ordinal], columns[ordinal]];
      if (value === null || !column) return undefined;
      parts.push(spelling(value, column));
    }
    return parts.length === 1 ? parts[0] : JSON.stringify(parts);
  };
}
