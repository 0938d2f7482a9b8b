import Database from 'better-sqlite3';
import { sqliteFile } from '../support/files';

/** A database whose table `things` has these names and values, numbered from 1. */
export function databaseOf(values, type = 'BLOB') {
  const path = sqliteFile(`CREATE TABLE things (id INTEGER PRIMARY KEY, name TEXT, content ${type})`);
  const database = new Database(path);
  const insert = database.prepare('INSERT INTO things (name, content) VALUES (?, ?)');
  database.transaction(() => Object.entries(values).forEach((row) => insert.run(row)))();
  database.close();
  return path;
}
