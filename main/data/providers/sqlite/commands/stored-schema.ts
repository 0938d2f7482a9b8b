import type { Database } from 'better-sqlite3';
import type { SchemaObject } from '../sql/schema-text';
import { TextEncoding, asText } from './exact-text';

export interface StoredObject extends SchemaObject {
  rowid: bigint;
  table: string;
}

/** The objects that have a definition, in the order in which they were made. */
export function readSchema(database: Database): StoredObject[] {
  const encoding = new TextEncoding(database);
  return database
    .prepare<[], Omit<StoredObject, 'sql'> & { sql: Uint8Array }>(
      `SELECT rowid, type, name, tbl_name AS "table", CAST(sql AS BLOB) AS sql
       FROM main.sqlite_schema WHERE sql LIKE 'CREATE%' ORDER BY rowid`,
    )
    .all()
    .map((row) => ({ ...row, sql: encoding.decode(row.sql) }));
}

/** Lifts SQLite's defences until the function that it gives is called. No trigger or view may run meanwhile. */
export function unlockSchema(database: Database): () => void {
  database.unsafeMode(true).exec('PRAGMA writable_schema = ON');
  return () => void database.exec('PRAGMA writable_schema = OFF').unsafeMode(false);
}

export function reloadSchema(database: Database): void {
  database.exec('PRAGMA writable_schema = RESET; SELECT 1 FROM main.sqlite_schema LIMIT 1');
}

/** Makes every connection read the schema again. */
export function announceSchemaChange(database: Database): void {
  const version = Number(database.pragma('main.schema_version', { simple: true }));
  const lock = unlockSchema(database);
  try {
    database.exec(`PRAGMA main.schema_version = ${version + 1}`);
  } finally {
    lock();
  }
}

export interface Redefinition {
  rowid: bigint;
  from: string;
  to: string;
}

/** Replaces each definition that reads `from`, and gives those that did not. */
export function redefine<Change extends Redefinition>(database: Database, changes: Change[]): Change[] {
  const encoding = new TextEncoding(database);
  const lock = unlockSchema(database);
  let missed: Change[];
  try {
    const update = database.prepare(
      `UPDATE main.sqlite_schema SET sql = ${asText('?')} WHERE rowid = ? AND sql = ${asText('?')}`,
    );
    missed = changes.filter(
      ({ rowid, from, to }) => update.run(encoding.encode(to), rowid, encoding.encode(from)).changes === 0,
    );
  } finally {
    lock();
  }
  reloadSchema(database);
  return missed;
}

/** A transaction, or a savepoint within the open one. `undo` does nothing after `keep`. */
export function beginStep(database: Database): { keep(): void; undo(): void } {
  const [begin, keep, undo] = database.inTransaction
    ? ['SAVEPOINT rowglass_schema', 'RELEASE rowglass_schema', 'ROLLBACK TO rowglass_schema; RELEASE rowglass_schema']
    : ['BEGIN IMMEDIATE', 'COMMIT', 'ROLLBACK'];
  let isKept = false;
  database.exec(begin);
  return {
    keep() {
      database.exec(keep);
      isKept = true;
    },
    undo() {
      if (!isKept && database.inTransaction) database.exec(undo);
    },
  };
}
