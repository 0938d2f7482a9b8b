import type { Row } from '../../../../shared/ipc/browsing';
import { type Cell, isWhole } from '../../../../shared/values/cell';
import { type Formatted, amountOf, formattedText, roundedAmount, showsDates } from '../../../../shared/values/format';
import { currentRegion, regionalMoment, regionalNumber } from '../../../../shared/values/region';
import { holdsDates, shownValue } from '../../../../shared/values/spelling';
import { formatSize, valueText } from '../../../../shared/values/text';
import type { RecordColumn } from '../../../../shared/views/layout';

/** For reading only, since a format may round. `wholeText` has every digit. */
export function cellText(cell: Cell, column: Formatted): string {
  if (cell === null) return 'NULL';
  if (!isWhole(cell)) {
    if (cell.kind === 'longText') return `${cell.start}…`;
    return `${cell.format && cell.format !== 'unread' ? cell.format.toUpperCase() : 'BLOB'}, ${formatSize(cell.size)}`;
  }
  if (cell instanceof Uint8Array && cell.length === 0) return 'empty BLOB';
  return formattedText(cell, column, currentRegion());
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
  const region = currentRegion();
  const digits = regionalNumber(valueText(cell), region);
  if (holdsDates(column) && shownValue(cell, column) !== cell)
    return `${regionalMoment(valueText(shownValue(cell, column)), region)}, stored as ${digits}`;
  if (isDate) return showsDates(column) ? regionalMoment(cell, region) : cell;
  return typeof cell === 'number' || amountOf(cell, column) ? digits : undefined;
}

/** The name that a foreign key stands for: null when its parent is missing, nothing where there is no name to show. */
export function labelOf(row: Row, { lookup }: RecordColumn): string | null | undefined {
  // A key with any NULL part refers to nothing, and so does not dangle.
  const label = lookup?.keyOrdinals.every((ordinal) => row.cells[ordinal] !== null)
    ? row.labels?.[lookup.index]
    : undefined;
  return label === null || lookup?.isNamed ? label : undefined;
}
