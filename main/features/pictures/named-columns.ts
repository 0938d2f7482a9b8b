import { type ObjectName, type Table, type TableColumn, displayName } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import { valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { Connection } from '../../data/classes/connection';
import { findTable } from '../../data/classes/find-table';
import { queryOn } from '../../data/classes/statement';

export async function readTable(connection: Connection, name: ObjectName, signal?: AbortSignal): Promise<Table> {
  const { provider, target } = connection;
  const table = await provider.catalog.table(queryOn(connection, signal), name);
  if (!table) throw misuse(`${target.title} has no table ${displayName(name, provider)}.`);
  return table;
}

/** By its exact name, or else ignoring case. */
export function columnNamed(table: Table, name: string): TableColumn {
  const column =
    table.columns.find((candidate) => candidate.name === name) ??
    table.columns.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (column) return column;
  throw misuse(`${table.name} has no column ${name}. It has ${table.columns.map((other) => other.name).join(', ')}.`);
}

export async function tableNamed(connection: Connection, text: string, signal?: AbortSignal): Promise<Table> {
  const found = await findTable(connection, text, signal);
  if (!found) throw misuse(`${connection.target.title} has no table or view ${text}.`);
  return readTable(connection, found, signal);
}

/** What a row's file is named after. Spaces at the end are padding, as in `char(5)`. */
export function keyText(values: Value[]): string {
  return values.map((value) => (value === null ? 'NULL' : valueText(value).trimEnd())).join('-');
}
