import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, sqliteFile } from '../support/files';

export const shop = (further = '') =>
  sqliteFile(
    `CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT, city TEXT);
     CREATE TABLE sales (id INTEGER PRIMARY KEY, person INTEGER REFERENCES people, price REAL, units INTEGER, note TEXT);
     CREATE TABLE parts (id INTEGER PRIMARY KEY, sale INTEGER REFERENCES sales, part TEXT);
     INSERT INTO people VALUES (1, 'Zed', 'Köln'), (2, 'Abe', 'Lyon'), (3, 'Mia', 'Köln');
     INSERT INTO sales VALUES (1, 1, 10.5, 2, 'first'), (2, 1, 4, 5, 'second'), (3, 2, 7, 9007199254740993, 'third'),
       (4, 3, 1, 9007199254740992, 'fourth');
     INSERT INTO parts VALUES (1, 1, 'bolt'), (2, 1, 'nut'), (3, 2, 'bolt');
     ${further}`,
    'shop.db',
  );

export const tableNamed = (name) => ({ schema: '', name });

export const computed = (name, sql) => ({ name, formula: { kind: 'expression', sql }, valueType: 'integer' });

/** `content` is a view without its version, or the file's own text or bytes. */
export function viewFile(content, name = 'sent.rgview') {
  const path = join(scratchFolder(), name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, isRaw ? content : JSON.stringify({ version: 1, ...content }, null, 2));
  return path;
}
