import { isNumeric } from '../../../shared/values/value';
import { converterFor } from './convert';
import type { FileColumn } from './file-column';
import type { FileTable } from './file-table';
import type { SourceRow } from './row-source';
import type { ScanControl } from './scan';

/** Bounds the memory that a column takes. Later values are still compared with these. */
const MOST_VALUES = 1_000_000;

/** A column whose values are all written alike cannot have one value in two spellings. */
function isUneven({ profile, column, isInferred }: FileColumn, table: FileTable): boolean {
  if (!isInferred || column.valueType === 'text' || (profile.hasMarkedCell && !profile.text)) return false;
  if (profile.patterns.size > 1) return true;
  const { mark } = table.spellings.of(profile);
  const { isPadded, scale, leastScale } = profile.digits[mark];
  return (
    isNumeric(column.valueType) && (mark === 'comma' ? !!profile.marks.ambiguous : isPadded && scale !== leastScale)
  );
}

function watcher({ ordinal, profile, column }: FileColumn, table: FileTable): (row: SourceRow) => void {
  const circumstances = { marksTypes: profile.marksTypes, keepsSpelling: false };
  const convert = converterFor(column.valueType, table.spellings.of(profile), circumstances);
  const seen = new Map<string, string>();
  return ({ line, cells }) => {
    const cell = cells[ordinal];
    const text = typeof cell === 'string' && !profile.twins ? cell.trim() : '';
    const converted = text === '' ? undefined : convert(text);
    if (converted === undefined) return;
    const value = String(converted).replace(/(?:(\.\d*[1-9])|\.)0+(?!\d|e)/, '$1');
    // Ledgers mix 0 and 0.00, and no numbering tells them apart.
    if (value === '0' || value === '-0') return;
    const earlier = seen.get(value);
    if (earlier === undefined && seen.size < MOST_VALUES) seen.set(value, text);
    if (earlier !== undefined && earlier !== text) profile.twins = { line, text, earlier };
  };
}

/** Marks the columns in which the inferred type would make two different texts one value, as 1.1 and 1.10. */
export async function findTwins(table: FileTable, { onRead }: ScanControl): Promise<boolean> {
  const columns = table.columns.filter((column) => isUneven(column, table));
  if (columns.length === 0) return false;
  const watchers = columns.map((column) => watcher(column, table));
  let left = table.layout.scan.count;
  for await (const rows of table.rows(onRead)) {
    for (const row of rows) for (const watch of watchers) watch(row);
    left -= rows.length;
    if (left <= 0 || columns.every(({ profile }) => profile.twins)) break;
  }
  return columns.some(({ profile }) => profile.twins);
}
