import type { DatabaseObject } from '../../shared/catalog';
import type { Database } from '../databases/database';
import { type Tab, openTab } from '../shell/workspace';

function plainObject({ schema, name, kind }: DatabaseObject): DatabaseObject {
  return { schema, name, kind };
}

/** Reads what must be known before a table's first rows can be asked for. Opening it reports any failure. */
export function prepareTable(database: Database, object: DatabaseObject): void {
  const parents = database.parentRelations(object).map(({ parent }) => parent);
  for (const table of [object, ...parents]) database.table(table).catch(() => undefined);
}

/** A table has one tab, which is brought forward when it is already open. */
export function openTable(database: Database, object: DatabaseObject): Tab {
  prepareTable(database, object);
  return openTab(
    { kind: 'table', database, title: database.nameOf(object), state: { object: plainObject(object) } },
    { reuse: true },
  );
}

export function openStructure(database: Database, object: DatabaseObject): Tab {
  const state = { object: { ...plainObject(object), signature: object.signature } };
  return openTab(
    { kind: 'structure', database, title: `${database.nameOf(object)} structure`, state },
    { reuse: true },
  );
}
