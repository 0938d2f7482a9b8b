import type { DatabaseObject } from '../../shared/catalog';
import type { Database } from '../databases/database';
import { type Tab, openTab } from '../shell/workspace';

function plainObject({ schema, name, kind }: DatabaseObject): DatabaseObject {
  return { schema, name, kind };
}

/** A table has one tab, which is brought forward when it is already open. */
export function openTable(database: Database, object: DatabaseObject): Tab {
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
