import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editing, saved } from '../editing/editing';
import { connect } from '../postgres/session';
import { openTab } from '../query/tab';
import { sqliteFile } from '../support/files';
import { foreignFile, storedRows } from './foreign-file';

const SCHEMA = `
  CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT DEFAULT 'none' CHECK (name <> 'bad'), code AS ('#' || id));
  CREATE INDEX marked ON items (name || '!') WHERE name <> 'x';
  CREATE TABLE log (what, day);
  CREATE TABLE other (a);
  CREATE VIEW outer_view AS SELECT "label" || '.' AS label FROM main.labels;
  CREATE VIEW labels AS SELECT 'I-' || "id" AS label FROM items;
  CREATE VIEW mixed AS SELECT "name" AS a FROM items UNION ALL SELECT 'name' FROM other;
  CREATE TRIGGER added AFTER INSERT ON items BEGIN INSERT INTO labels VALUES ('added'); END;
  CREATE TRIGGER noted INSTEAD OF INSERT ON labels BEGIN INSERT INTO log VALUES (new.label, date('now')); END;
  CREATE TRIGGER changed AFTER UPDATE OF name ON items WHEN new."name" <> '' BEGIN INSERT INTO log ("what") VALUES ('what'); END;
  CREATE TRIGGER guard BEFORE INSERT ON items WHEN new.name = 'no' BEGIN SELECT RAISE(ABORT, 'Not that name'); END;
  CREATE TRIGGER removed AFTER DELETE ON items BEGIN INSERT INTO log (what) VALUES ('it''s gone'); END;
  INSERT INTO items (name) VALUES ('one'); INSERT INTO other VALUES (1); DELETE FROM log;`;

const doubled = (sql) => sql.replace(/'((?:[^']|'')*)'/g, (_, text) => `"${text.replaceAll("''", "'")}"`);
const oldFile = () => foreignFile(SCHEMA, doubled);
const definitions = (path) => Object.fromEntries(storedRows(path, 'SELECT name, sql FROM sqlite_schema'));

test('views with double-quoted strings open, and a name is still a name', async () => {
  const path = oldFile();
  const before = readFileSync(path);
  const app = await editing(path);
  expect(await app.rows('labels')).toEqual([['I-1']]);
  expect(await app.rows('outer_view')).toEqual([['I-1.']]);
  expect(await app.rows('mixed')).toEqual([['one'], ['name']]);
  const { rows } = await openTab(path, { readOnly: true });
  expect(await rows('SELECT * FROM main.outer_view')).toEqual([['I-1.']]);
  await expect(rows('DELETE FROM items')).rejects.toThrow(/read-only/);
  await expect(rows('SELECT "nmae" FROM items')).rejects.toThrow(/no such column/);
  expect(await rows('SELECT count(*) FROM temp.sqlite_schema')).toEqual([[0n]]);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a save fires their triggers, and leaves the definitions as they are', async () => {
  const path = oldFile();
  const before = definitions(path);
  const app = await editing(path);
  await app.update('items', 0, { name: 'two' });
  await app.insert('items');
  expect(await app.save()).toMatchObject(saved(2));
  await app.remove('items', 0);
  expect(await app.save()).toMatchObject(saved(1));
  expect(await app.rows('items')).toEqual([[2n, 'none', '#2']]);
  expect(storedRows(path, 'SELECT what, length(day) FROM log ORDER BY 1')).toEqual([
    ['added', 10],
    ["it's gone", null],
    ['what', null],
  ]);
  await app.insert('items', { name: 'bad' });
  expect(await app.save()).toMatchObject({ kind: 'failed' });
  expect(definitions(path)).toEqual(before);
});

test('triggers go on firing after a rollback, and after another connection changes the schema', async () => {
  const path = oldFile();
  const [{ rows, scalar }, other] = [await connect(path), await connect(path)];
  await rows('BEGIN; CREATE TABLE gone (a); INSERT INTO items DEFAULT VALUES; ROLLBACK');
  await expect(rows('SELECT * FROM gone')).rejects.toThrow(/no such table/);
  await rows('INSERT INTO items DEFAULT VALUES');
  await other.rows('CREATE TABLE more (a)');
  await rows('INSERT INTO items DEFAULT VALUES');
  await expect(rows(`INSERT INTO items (name) VALUES ('no')`)).rejects.toThrow(/^Not that name/);
  expect(await scalar('SELECT count(*) FROM log')).toBe(2n);
});

test('a table can be renamed, and only the definitions that name it change', async () => {
  const path = oldFile();
  const { other: _other, mixed: _mixed, ...untouched } = definitions(path);
  const { run, rows } = await openTab(path);
  expect((await run('ALTER TABLE other RENAME TO log')).error.message).toMatch(/already/);
  expect((await run('ALTER TABLE other RENAME TO another')).said).toMatch(/definition of mixed, where/);
  await rows('ALTER TABLE another RENAME a TO b; SELECT b FROM another');
  expect(definitions(path)).toMatchObject(untouched);
  expect(await rows('SELECT * FROM mixed')).toEqual([['one'], ['name']]);
  expect(await rows('PRAGMA integrity_check')).toEqual([['ok']]);
  expect((await run('VACUUM')).error.message).toMatch(/create items, marked again.*sqlite3 shell/);
});

test('a script with such definitions loads', async () => {
  const { run, rows } = await openTab(sqliteFile());
  const { error, said } = await run(`BEGIN; ${doubled(SCHEMA.replace(/INSERT INTO items \(name.*/, ''))} COMMIT`);
  expect(error).toBeUndefined();
  expect(said).toMatch(/stored in single quotes/);
  expect(await rows('INSERT INTO items DEFAULT VALUES; SELECT * FROM outer_view')).toEqual([['I-1.']]);
});

test('such a view gains no function that is closed to a file’s views', async () => {
  const { rows } = await connect(sqliteFile(`CREATE VIEW v AS SELECT "a" || rowglass_fold('B') AS c`));
  await expect(rows('SELECT * FROM v')).rejects.toThrow(/no such column|unsafe use/);
});
