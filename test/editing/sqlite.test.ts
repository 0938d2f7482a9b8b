import { expect, test } from 'vitest';
import { sqliteFile } from '../support/files';
import { editing, failed, newRow, saved } from './editing';
import { saveSuite, schemaFor } from './save-suite';

const SPELLINGS = {
  ID: 'INTEGER PRIMARY KEY',
  TEXT: 'varchar',
  LONG: 'TEXT',
  BLOB: 'BLOB',
  EXACT: 'DECIMAL_TEXT(20,2)',
  MOMENT: 'DATETIME',
  FINE: '1234567',
  ODD: "order. it's [x]",
};

const schema = schemaFor(SPELLINGS);
const audit = (event) =>
  `CREATE TRIGGER on_${event} AFTER ${event} ON audited BEGIN INSERT INTO audit VALUES ('a'), ('b'); END;`;
const path = sqliteFile(schema + ['INSERT', 'UPDATE', 'DELETE'].map(audit).join(''));

saveSuite(() => path, SPELLINGS);

const on = (script) => editing(sqliteFile(script));

test("what the save's own trigger does to another staged row is no conflict", async () => {
  const app = await on(`
    CREATE TABLE t (id INTEGER PRIMARY KEY, a, b); INSERT INTO t VALUES (1, 0, 0), (2, 0, 0);
    CREATE TRIGGER spread AFTER UPDATE OF a ON t BEGIN UPDATE t SET b = b + 1; END`);
  await app.update('t', 0, { a: '1' });
  await app.update('t', 1, { a: '1' });
  expect(await app.save()).toEqual(saved(2));
});

test('a statement that affects no row undoes the whole save', async () => {
  const app = await on(`
    CREATE TABLE t (id INTEGER PRIMARY KEY, a); INSERT INTO t VALUES (1, 0), (2, 0);
    CREATE TRIGGER quiet BEFORE UPDATE ON t WHEN old.id = 2 BEGIN SELECT RAISE(IGNORE); END`);
  await app.update('t', 0, { a: '1' });
  const id = await app.update('t', 1, { a: '1' });
  expect(await app.save()).toEqual(failed({ id, message: expect.stringContaining('0 rows instead of exactly one') }));
  expect(await app.rows('t')).toEqual([
    [1n, 0n],
    [2n, 0n],
  ]);
});

test('a deferred foreign key, which fails at the commit, still points at its row', async () => {
  const app = await on(`
    CREATE TABLE Categories (id INTEGER PRIMARY KEY);
    CREATE TABLE t (category REFERENCES Categories DEFERRABLE INITIALLY DEFERRED)`);
  await app.insert('t', { category: newRow(await app.insert('Categories'), 'id') });
  const id = await app.insert('t', { category: '7' });
  const outcome = failed({ id, columns: ['category'], message: 'Category 7 does not exist in Categories.' });
  expect(await app.save()).toEqual(outcome);
  // The refusal was certain, so nothing speaks of an unknown outcome.
  expect(await app.save()).toEqual(outcome);
});

test("a child gets a parent's key that a default generates", async () => {
  const app = await on(`
    CREATE TABLE p (code TEXT PRIMARY KEY DEFAULT (hex(randomblob(4)))); CREATE TABLE c (code TEXT REFERENCES p)`);
  await app.insert('c', { code: newRow(await app.insert('p'), 'code') });
  expect(await app.save()).toEqual(saved(2));
  expect(await app.rows('c')).toEqual(await app.rows('p'));
});

test.for([
  ['DECIMAL(20,2)', '123456789012345678.91', 'keeps 15 significant digits'],
  ['STRING', '007', 'the database would store “7”'],
  ['REAL', 'NaN', 'cannot hold NaN'],
])('a %s column that would alter %s refuses it', async ([type, text, reason]) => {
  const app = await on(`CREATE TABLE t (a ${type})`);
  await app.insert('t', { a: text });
  expect((await app.save()).problem.message).toContain(reason);
  expect(await app.rows('t')).toEqual([]);
});

test('a column that was dropped after the edit is named', async () => {
  const app = await on('CREATE TABLE t (a, b)');
  const id = await app.insert('t', { a: '1' });
  app.changes.get(id).values[0].column = 'gone';
  expect(await app.save()).toEqual(failed({ id, message: expect.stringContaining('no longer has a column gone') }));
});

test('a read-only connection saves nothing', async () => {
  const app = await editing(`Data Source=${sqliteFile('CREATE TABLE t (a)')};Mode=ReadOnly`);
  await app.insert('t');
  await expect(app.save()).rejects.toThrow('open read-only');
});

test('parents whose keys differ only in case keep their own names', async () => {
  const app = await editing(
    sqliteFile(`CREATE TABLE units (code TEXT PRIMARY KEY, name TEXT);
      INSERT INTO units VALUES ('mW', 'Milliwatt'), ('MW', 'Megawatt')`),
  );
  const parents = { ...app.database.source('units'), columns: ['code'], labelColumns: ['name'] };
  const keys = [['mW'], ['MW'], ['mw']];
  expect(await app.call('editing.nameParents', { ...parents, keys })).toEqual(['Milliwatt', 'Megawatt', null]);
  const found = await app.call('editing.findParents', { ...parents, text: 'mW', limit: 10 });
  expect(found.map(({ label }) => label)).toEqual(['Milliwatt', 'Megawatt']);
});

test('a key is named where the column ignores case', async () => {
  const app = await editing(
    sqliteFile(
      `CREATE TABLE lands (code TEXT COLLATE NOCASE PRIMARY KEY, name TEXT); INSERT INTO lands VALUES ('SE', 'Sweden')`,
    ),
  );
  const parents = { ...app.database.source('lands'), columns: ['code'], labelColumns: ['name'] };
  const keys = [['se'], ['SE'], ['NO']];
  expect(await app.call('editing.nameParents', { ...parents, keys })).toEqual(['Sweden', 'Sweden', null]);
});
