import Big from 'big.js';
import type { Row } from '../../shared/ipc/rows';
import { type Cell, isWhole } from '../../shared/values/cell';
import { type Spelled, holdsDates, shownValue } from '../../shared/values/spelling';
import { formatCount, formatSize, valueText } from '../../shared/values/text';
import { type Value, isNumeric } from '../../shared/values/value';
import { MIDNIGHT } from './default-format';
import type { RecordColumn } from './layout';

type Formatted = Pick<RecordColumn, 'valueType' | 'format' | 'places' | 'scale' | 'currency' | 'spelling'>;

export const MONEY_PLACES = 2;

/** The exact amount of a cell that holds a finite number. */
export function amountOf(cell: Cell, column: Spelled): Big | undefined {
  const { valueType } = column;
  if (holdsDates(column)) return undefined;
  if (typeof cell === 'bigint' || (typeof cell === 'number' && Number.isFinite(cell))) return new Big(String(cell));
  return typeof cell === 'string' && isNumeric(valueType) && /^-?\d+(\.\d+)?$/.test(cell) ? new Big(cell) : undefined;
}

function withDecimals(amount: Big, least: number): string {
  return amount.toFixed(Math.max(least, amount.c.length - amount.e - 1, 0));
}

/** The decimal places to which a format rounds. Nothing where it shows every digit. */
function placesOf({ format, places }: Formatted): number | undefined {
  if (format === 'currency') return places ?? MONEY_PLACES;
  return format === 'number' || format === 'percent' ? places : undefined;
}

/** An amount as its format shows it: rounded in decimal, half away from zero. */
export function roundedAmount(amount: Big, column: Formatted): Big {
  const places = placesOf(column);
  return places === undefined ? amount : amount.round(places + (column.format === 'percent' ? 2 : 0), Big.roundHalfUp);
}

function numberText(value: NonNullable<Value>, amount: Big, column: Formatted): string {
  const { format, scale, valueType, currency } = column;
  const places = placesOf(column);
  const least = places ?? (valueType === 'decimal' ? (scale ?? 0) : 0);
  const shown = roundedAmount(amount, column);
  if (format === 'percent') return `${withDecimals(shown.times(100), places ?? 0)}%`;
  if (format === 'number') return formatCount(withDecimals(shown, least));
  if (format !== 'currency') return least > 0 ? withDecimals(amount, least) : valueText(value);
  return currency
    ? `${shown.lt(0) ? '-' : ''}${currency}${formatCount(withDecimals(shown.abs(), least))}`
    : withDecimals(shown, least);
}

/** Written out, a float such as 1e300 or 1e-300 would be all zeros. */
function isWrittenOut({ e: exponent }: Big, column: Formatted): boolean {
  return exponent < 21 && (exponent > -21 || placesOf(column) !== undefined);
}

/** For reading only, since a format may round. `wholeText` has every digit. */
export function cellText(stored: Cell, column: Formatted): string {
  const cell = isWhole(stored) ? shownValue(stored, column) : stored;
  if (cell === null) return 'NULL';
  if (!isWhole(cell)) {
    if (cell.kind === 'longText') return `${cell.start}…`;
    return `${cell.format && cell.format !== 'unread' ? cell.format.toUpperCase() : 'BLOB'}, ${formatSize(cell.size)}`;
  }
  if (cell instanceof Uint8Array && cell.length === 0) return 'empty BLOB';
  // The commonest number needs no arithmetic.
  if (typeof cell === 'bigint' && column.format === 'plain' && !column.scale) return String(cell);
  const amount = amountOf(cell, column);
  if (amount && (typeof cell !== 'number' || isWrittenOut(amount, column))) return numberText(cell, amount, column);
  const text = valueText(cell);
  if (column.format === 'date') return MIDNIGHT.exec(text)?.[1] ?? text;
  return column.format === 'dateTime' && /^\d{4}-\d\d-\d\d$/.test(text) ? `${text} 00:00:00` : text;
}

/** Every digit of a value, without signs and separators, so that it can be edited and read back. */
export function wholeText(cell: Cell, column: Formatted): string {
  const { format } = column;
  if (format !== 'currency') return cellText(cell, { ...column, format: format === 'date' ? format : 'plain' });
  const amount = amountOf(cell, column);
  const isShownWhole = amount && roundedAmount(amount, column).eq(amount);
  return cellText(cell, { ...column, currency: undefined, format: isShownWhole ? format : 'plain' });
}

/** The tooltip of a number or a date, which its format may round and its column may cut short. */
export function valueTip(cell: Cell, column: Formatted): string | undefined {
  if (cell === null || !isWhole(cell) || column.valueType === 'boolean') return undefined;
  const isDate = typeof cell === 'string' && /^(\d{4}-\d\d-|\d\d:\d\d)[\d :.TZ+-]*$/.test(cell);
  if (holdsDates(column) && shownValue(cell, column) !== cell)
    return `${valueText(shownValue(cell, column))}, stored as ${valueText(cell)}`;
  return isDate || typeof cell === 'number' || amountOf(cell, column) ? valueText(cell) : undefined;
}

/** The name that a foreign key stands for: null when its parent is missing, nothing where there is no name to show. */
export function labelOf(row: Row, { lookup }: RecordColumn): string | null | undefined {
  // A key with any NULL part refers to nothing, and so does not dangle.
  const label = lookup?.keyOrdinals.every((ordinal) => row.cells[ordinal] !== null)
    ? row.labels?.[lookup.index]
    : undefined;
  return label === null || lookup?.isNamed ? label : undefined;
}
