/** msnodesqlv8 reads decimals as doubles and drops offsets, in native code. Here a value is exact, or is refused. */
import Big from 'big.js';
import { misuse } from '../../../../../shared/errors';
import { tryParseValue } from '../../../../../shared/values/parse';
import type { Column, Value } from '../../../../../shared/values/value';
import { shortestSingle } from '../../../seam/single-float';
import { describeColumn, typeName } from '../sql/types';
import type { OdbcColumn } from './msnodesqlv8';

/** Any decimal of this many digits comes back from a double. */
const DIGITS_OF_DOUBLE = 15;
/** The length of each type's text before the point of its seconds. */
const WHOLE_LENGTHS: Record<string, number | undefined> = { time: 8, datetime2: 19, datetimeoffset: 26 };

export function odbcColumn({ name, sqlType, size, nullable }: OdbcColumn): Column {
  const type = sqlType.replace(/(\(\))? identity$/, '').replace('sysname', 'nvarchar');
  if (type === 'decimal' || type === 'numeric') {
    return { name, dataType: type, valueType: 'decimal', precision: size, nullable };
  }
  const bytes = size === 0 || size > 8000 ? -1 : size * (type.startsWith('n') ? 2 : 1);
  const scale = Math.max(size - (WHOLE_LENGTHS[type] ?? size) - 1, 0);
  return { ...describeColumn(name, { type, bytes, scale }), nullable };
}

/** The expression as text with all its digits, or `undefined` for a type that needs none. */
export function exactText(expression: string, column: Pick<Column, 'dataType'>): string | undefined {
  const type = typeName(column);
  if (type.endsWith('money')) return `CAST(CAST(${expression} AS decimal(19, 4)) AS varchar(50))`;
  if (type === 'decimal' || type === 'numeric') return `CAST(${expression} AS varchar(50))`;
  return type === 'datetimeoffset' ? `CAST(${expression} AS varchar(50))` : undefined;
}

function refuse({ name, dataType }: Column): never {
  throw misuse(
    `msnodesqlv8 would change the ${dataType} values of ${name ? `the column ${name}` : 'a column without a name'}. ` +
      'CAST it to varchar, run its SELECT alone, or log in with a password or through win-sso.',
  );
}

/** Before any row is read, since not even the size of a value would tell whether it has been changed. */
export function refuseLossy(column: Column): void {
  const type = typeName(column);
  const isLong = /^(decimal|numeric)$/.test(type) && (column.precision ?? 0) > DIGITS_OF_DOUBLE;
  if (isLong || type === 'datetimeoffset' || type === 'sql_variant') refuse(column);
}

function moment(date: Date & { nanosecondsDelta?: number }, { valueType, scale = 0 }: Column): string {
  const [day = '', time = ''] = date.toISOString().slice(0, -1).split('T');
  if (valueType === 'date') return day;
  const rest = String(Math.round((date.nanosecondsDelta ?? 0) * 1e7)).padStart(4, '0');
  const clock = (time + rest).slice(0, scale === 0 ? 8 : 9 + scale);
  return valueType === 'time' ? clock : `${day} ${clock}`;
}

function decimal(value: number, column: Column): string {
  const { scale } = column;
  if (scale !== undefined && Math.abs(value) >= 10 ** (DIGITS_OF_DOUBLE - scale)) refuse(column);
  return new Big(value).toFixed(scale);
}

export function odbcValue(value: unknown, column: Column): Value {
  const { valueType } = column;
  if (value instanceof Date) return moment(value, column);
  if (typeof value === 'string' && (valueType === 'decimal' || valueType === 'datetimeoffset')) {
    return tryParseValue(value, valueType) ?? refuse(column);
  }
  if (typeof value !== 'number') return (value ?? null) as Value;
  if (valueType === 'integer') return Number.isSafeInteger(value) ? BigInt(value) : refuse(column);
  if (valueType === 'decimal') return decimal(value, column);
  return typeName(column) === 'real' ? shortestSingle(value) : value;
}
