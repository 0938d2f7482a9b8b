import Database from 'better-sqlite3';
import { sqliteFile } from '../support/files';

/** A file as another program would write it: made by `script`, and then respelled in ways that our SQLite refuses. */
export function foreignFile(script, respell) {
  const path = sqliteFile(script);
  const database = new Database(path).unsafeMode();
  database.function('respell', (sql) => respell(sql));
  database.exec('PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = respell(sql) WHERE sql IS NOT NULL');
  database.close();
  return path;
}

export function storedRows(path, sql) {
  const database = new Database(path, { readonly: true });
  const rows = database.prepare(sql).raw().all();
  database.close();
  return rows;
}
