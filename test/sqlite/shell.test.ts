import { expect, test } from 'vitest';
import { editing, saved } from '../editing/editing';
import { connect } from '../postgres/session';
import { openTab } from '../query/tab';
import { sqliteFile } from '../support/files';
import { foreignFile, storedRows } from './foreign-file';

/** As the sqlite3 shell writes one: a virtual table is a row of sqlite_schema, followed by its shadow tables. */
function dumpOf(path) {
  const lines = storedRows(path, `SELECT name, sql, quote(sql) FROM sqlite_schema WHERE type = 'table'`).flatMap(
    ([name, sql, quoted]) => {
      if (sql.startsWith('CREATE VIRTUAL')) {
        return `INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','${name}','${name}',0,${quoted});`;
      }
      const columns = storedRows(path, `SELECT 'quote(' || name || ')' FROM pragma_table_info('${name}')`);
      const create = name.startsWith('sqlite_stat')
        ? 'ANALYZE sqlite_schema'
        : sql.replace('TABLE', 'TABLE IF NOT EXISTS');
      const rows = storedRows(path, `SELECT ${columns.join()} FROM ${name}`);
      return [`${create};`, ...rows.map((row) => `INSERT INTO ${name} VALUES(${row.join()});`)];
    },
  );
  return [
    '.dbconfig defensive off',
    'PRAGMA foreign_keys=OFF;',
    'BEGIN TRANSACTION;',
    'PRAGMA writable_schema=ON;',
    ...lines,
    'PRAGMA writable_schema=OFF;',
    'COMMIT;',
  ].join('\n');
}

const dump = dumpOf(
  sqliteFile(`
    CREATE VIRTUAL TABLE notes USING fts5(body); INSERT INTO notes VALUES ('green tea');
    CREATE VIRTUAL TABLE boxes USING rtree(id, low, high); INSERT INTO boxes VALUES (7, 1, 3);
    CREATE TABLE counted (id INTEGER PRIMARY KEY AUTOINCREMENT); INSERT INTO counted VALUES (5); ANALYZE;
    CREATE VIRTUAL TABLE words USING fts5vocab(notes, row)`),
);

test('a dump with virtual tables loads, and every connection can use them at once', async () => {
  const path = sqliteFile();
  const [{ run, rows }, other] = [await openTab(path), await connect(path)];
  expect((await run(dump)).error).toBeUndefined();
  for (const read of [rows, other.rows]) {
    expect(await read(`SELECT body, id, term FROM notes('tea'), boxes, words WHERE high > 2 LIMIT 1`)).toEqual([
      ['green tea', 7n, 'green'],
    ]);
  }
  expect(await rows(`INSERT INTO notes VALUES (unistr('a\\u000ab')); PRAGMA integrity_check`)).toEqual([['ok']]);
});

test('SQLite’s defences stay up against a file’s triggers, and without the pragma', async () => {
  const { rows } = await connect(
    foreignFile(
      `CREATE VIRTUAL TABLE notes USING fts5(body); CREATE TABLE t (a);
       CREATE TRIGGER wipe AFTER INSERT ON t BEGIN DELETE FROM victim; END`,
      (sql) => sql.replace('victim', 'notes_data'),
    ),
  );
  await expect(rows('DELETE FROM sqlite_schema')).rejects.toThrow(/may not be modified/);
  await rows(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = sql WHERE name = 't'`);
  await expect(rows('INSERT INTO t SELECT 1 FROM sqlite_schema')).rejects.toThrow(/notes_data/);
  await rows('PRAGMA writable_schema = OFF');
  await expect(rows('DELETE FROM sqlite_schema')).rejects.toThrow(/may not be modified/);
});

const EXPRESSIONS = [
  [`'abc' REGEXP 'b'`, 1n],
  [`'abc' REGEXP 'B'`, 0n],
  [`regexpi('B', 'abc')`, 1n],
  [`NULL REGEXP 'b'`, null],
  [`'a' REGEXP NULL`, null],
  [`120 REGEXP '^\\d{3}$'`, 1n],
  [`5.0 REGEXP '^5\\.0$'`, 1n],
  [`'😀' REGEXP '^.$'`, 1n],
  [`'a' || char(10) || 'b' REGEXP 'a.b'`, 1n],
  [`'a]' REGEXP 'a]'`, 1n],
  ['group_concat(value) FROM generate_series(1, 7, 3)', '1,4,7'],
  ['group_concat(value) FROM generate_series(3, 1, -1)', '3,2,1'],
  ['sum(b.value) FROM generate_series(1, 3) a, generate_series(1, a.value) b', 10n],
  ['value / 2 FROM generate_series(9) LIMIT 1', 4n],
];

test('REGEXP and generate_series give what they give in the shell', async () => {
  const { scalar } = await connect(':memory:');
  for (const [expression, expected] of EXPRESSIONS)
    expect(await scalar(`SELECT ${expression}`), expression).toBe(expected);
});

test('a bad pattern and a missing function are explained', async () => {
  const { rows } = await connect(':memory:');
  await expect(rows(`SELECT 'a' REGEXP '('`)).rejects.toThrow(/REGEXP cannot read its pattern/);
  await expect(rows(`SELECT sha3('a')`)).rejects.toThrow(/sha3. Check its spelling.*sqlite3 shell/);
});

test('views and CHECKs may use REGEXP and generate_series', async () => {
  const path = sqliteFile();
  await (
    await connect(path)
  ).rows(`
    CREATE TABLE codes (code TEXT CHECK (code REGEXP '^[A-Z]+$'));
    CREATE VIEW found AS SELECT code, value FROM codes, generate_series(1, 1) WHERE code REGEXP 'B'`);
  const app = await editing(path);
  await app.insert('codes', { code: 'ABC' });
  expect(await app.save()).toMatchObject(saved(1));
  expect(await app.rows('found')).toEqual([['ABC', 1n]]);
  await app.insert('codes', { code: 'abc' });
  expect(await app.save()).toMatchObject({ kind: 'failed' });
});
