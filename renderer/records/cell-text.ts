import Big from 'big.js';
import type { Row } from '../../shared/ipc/rows';
import { type Cell, isWhole } from '../../shared/values/cell';
import { formatCount, formatSize, valueText } from '../../shared/values/text';
import { type Value, isNumeric } from '../../shared/values/value';
import { MIDNIGHT } from './default-format';
import type { RecordColumn } from './layout';

type Formatted = Pick<RecordColumn, 'valueType' | 'format' | 'scale' | 'currency'>;

/** The exact amount of a cell that holds a finite number. */
export function amountOf(cell: Cell, { valueType }: Pick<RecordColumn, 'valueType'>): Big | undefined {
  if (typeof cell === 'bigint' || (typeof cell === 'number' && Number.isFinite(cell))) return new Big(String(cell));
  return typeof cell === 'string' && isNumeric(valueType) && /^-?\d+(\.\d+)?$/.test(cell) ? new Big(cell) : undefined;
}

function withDecimals(amount: Big, least: number): string {
  return amount.toFixed(Math.max(least, amount.c.length - amount.e - 1, 0));
}

function numberText(value: NonNullable<Value>, amount: Big, { format, scale, valueType, currency }: Formatted): string {
  const least = valueType === 'decimal' ? (scale ?? 0) : 0;
  if (format === 'percent') return `${amount.times(100).toFixed()}%`;
  if (format === 'number') return formatCount(withDecimals(amount, least));
  if (format !== 'currency') return least > 0 ? withDecimals(amount, least) : valueText(value);
  return currency
    ? `${amount.lt(0) ? '-' : ''}${currency}${formatCount(withDecimals(amount.abs(), 2))}`
    : withDecimals(amount, 2);
}

/** For display only. A format adds zeros and signs or leaves out zeros, and never rounds or hides a digit. */
export function cellText(cell: Cell, column: Formatted): string {
  if (cell === null) return 'NULL';
  if (!isWhole(cell)) {
    if (cell.kind === 'longText') return `${cell.start}…`;
    return `${cell.format && cell.format !== 'unread' ? cell.format.toUpperCase() : 'BLOB'}, ${formatSize(cell.size)}`;
  }
  if (cell instanceof Uint8Array && cell.length === 0) return 'empty BLOB';
  if (column.valueType === 'boolean' && (cell === 0n || cell === 1n)) return String(cell === 1n);
  // The commonest number needs no arithmetic.
  if (typeof cell === 'bigint' && column.format === 'plain' && !column.scale) return String(cell);
  const amount = amountOf(cell, column);
  // Written out, a float such as 1e300 would be all zeros.
  if (amount && (typeof cell !== 'number' || Math.abs(amount.e) < 21)) return numberText(cell, amount, column);
  const text = valueText(cell);
  if (column.format === 'date') return MIDNIGHT.exec(text)?.[1] ?? text;
  return column.format === 'dateTime' && /^\d{4}-\d\d-\d\d$/.test(text) ? `${text} 00:00:00` : text;
}

/** The name that a foreign key stands for: null when its parent is missing, nothing where there is no name to show. */
export function labelOf(row: Row, { lookup }: RecordColumn): string | null | undefined {
  // A key with any NULL part refers to nothing, and so does not dangle.
  const label = lookup?.keyOrdinals.every((ordinal) => row.cells[ordinal] !== null)
    ? row.labels?.[lookup.index]
    : undefined;
  return label === null || lookup?.isNamed ? label : undefined;
}
