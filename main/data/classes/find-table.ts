import { type DatabaseObject, displayName } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import type { Connection } from './connection';
import { queryOn } from './statement';

/** The table or view that a person means: with or without its schema, and ignoring case where that is clear. */
export async function findTable(
  connection: Connection,
  text: string,
  signal?: AbortSignal,
): Promise<DatabaseObject | undefined> {
  const { provider } = connection;
  const objects = await provider.catalog.objects(queryOn(connection, signal));
  const tables = objects.filter(({ kind }) => kind === 'table' || kind === 'view');
  const spellings = (table: DatabaseObject): string[] => [
    displayName(table, provider),
    `${table.schema}.${table.name}`,
  ];
  const exact = tables.find((table) => spellings(table).includes(text));
  const alike = tables.filter((table) => spellings(table).some((name) => name.toLowerCase() === text.toLowerCase()));
  if (exact || alike.length < 2) return exact ?? alike[0];
  throw misuse(
    `${text} could be ${alike.map((table) => displayName(table, provider)).join(' or ')}. Spell it exactly.`,
  );
}
