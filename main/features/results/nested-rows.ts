import type { Column, Value } from '../../../shared/values/value';
import { decodeRows } from '../../data/seam/row-batch';

/** The window shows, sorts and filters the rows that SHAPE nested in a value by their number. */
export function shownValue(value: Value, column: Column | undefined): Value {
  return column?.valueType === 'rows' && value instanceof Uint8Array ? BigInt(decodeRows(value).length) : value;
}

/** The column of a result's copy that holds the nested rows themselves, for an export in the sorted order. */
export function nestedCopyName(ordinal: number): string {
  return `rowglass nested rows ${ordinal}`;
}
