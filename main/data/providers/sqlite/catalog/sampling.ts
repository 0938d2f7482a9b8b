import type { Table } from '../../../../../shared/catalog';
import { toErrorData } from '../../../../../shared/errors';
import { isSpellable, withSpelling } from '../../../../../shared/values/spelling';
import type { Column } from '../../../../../shared/values/value';
import type { Query } from '../../../seam/catalog';
import { dialect } from '../sql/dialect';

/** From each end of the table, since its newest rows may come from another program than its oldest. */
const SAMPLED_ROWS = 32;
/** How many cells are looked at for a first value of the columns that those rows leave empty. */
const PROBED_CELLS = 20_000;

/** A long value is only said to be text or bytes, which takes no reading of it. */
function shortValue({ name }: Column): string {
  const x = dialect.quote(name);
  return `CASE WHEN octet_length(${x}) <= 64 THEN ${x} WHEN typeof(${x}) = 'text' THEN '…' WHEN typeof(${x}) = 'blob' THEN x'' END`;
}

async function sampleColumns(query: Query, table: Table, columns: Column[]): Promise<Map<Column, Column>> {
  const from = `FROM ${dialect.quote(table.name)}`;
  const backward = table.rowKey.map(({ name }) => `${dialect.quote(name)} DESC`).join(', ');
  const part = (order: string): string =>
    `SELECT * FROM (SELECT ${columns.map(shortValue).join(', ')} ${from} ${order} LIMIT ${SAMPLED_ROWS})`;
  // Only an integer key is sure to be read backward without sorting the table.
  const hasEnd = table.rowKey.length === 1 && table.rowKey[0]?.valueType === 'integer';
  const rows = await query(hasEnd ? `${part(`ORDER BY ${backward}`)} UNION ALL ${part('')}` : part(''));
  const samples = new Map(columns.map((column, index) => [column, rows.map((row) => row[index] ?? null)]));
  const empty = columns.filter((column) => samples.get(column)?.every((value) => value === null));
  if (empty.length > 0 && rows.length >= SAMPLED_ROWS * (hasEnd ? 2 : 1)) {
    const limit = Math.ceil(PROBED_CELLS / empty.length);
    const first = (column: Column): string =>
      `(SELECT x FROM (SELECT ${shortValue(column)} AS x ${from} LIMIT ${limit}) WHERE x IS NOT NULL LIMIT 1)`;
    const [found = []] = await query(`SELECT ${empty.map(first).join(', ')}`);
    empty.forEach((column, index) => samples.set(column, [found[index] ?? null]));
  }
  return new Map(columns.map((column) => [column, withSpelling(column, samples.get(column) ?? [])]));
}

/** The table with the spellings of its columns, in a time that does not grow with it. Not for a view, which may be slow. */
export async function withSpellings(query: Query, table: Table): Promise<Table> {
  const columns = table.columns.filter(isSpellable);
  if (columns.length === 0) return table;
  try {
    const spelled = await sampleColumns(query, table, columns);
    const learned = (column: Column): Column => spelled.get(column) ?? column;
    return { ...table, columns: table.columns.map(learned), rowKey: table.rowKey.map(learned) };
  } catch (error) {
    // A table whose rows cannot be read still has a structure to show. A lock passes, and must not be remembered.
    if (/^SQLITE_(ERROR|CORRUPT)/.test(toErrorData(error).code ?? '')) return table;
    throw error;
  }
}
