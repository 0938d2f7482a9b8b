import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToText } from '../../shared/values/stray-bytes';
import { editing, saved } from '../editing/editing';
import { connect } from '../postgres/session';
import { projectFolder, scratchFolder, sqliteFile } from '../support/files';
import { storedRows } from './foreign-file';

const [ACUTE, GRAVE, REPLACED] = ['caf\uDCE9', 'caf\uDCE8', 'caf\uFFFD'];
const SCHEMA = `
  CREATE TABLE shops (name TEXT PRIMARY KEY, note) WITHOUT ROWID;
  INSERT INTO shops VALUES (CAST(x'636166E8' AS TEXT), 'grave'), (CAST(x'636166E9' AS TEXT), 'acute'), ('${REPLACED}', 'mark');
  CREATE TABLE sales (id INTEGER PRIMARY KEY, shop TEXT REFERENCES shops);
  INSERT INTO sales VALUES (1, CAST(x'636166E9' AS TEXT));`;

test('any bytes stored as text are read, and bound again, unchanged', async () => {
  const { rows } = await connect(sqliteFile('CREATE TABLE t (a)'));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.uint8Array({ maxLength: 6 }), { maxLength: 5 }), async (values) => {
      await rows('DELETE FROM t');
      for (const bytes of values) await rows('INSERT INTO t VALUES (?)', ['', bytesToText(bytes)]);
      expect(await rows('SELECT a, hex(a), typeof(a) FROM t ORDER BY rowid DESC -- last first')).toEqual(
        values
          .toReversed()
          .map((bytes) => [bytesToText(bytes), Buffer.from(bytes).toString('hex').toUpperCase(), 'text']),
      );
    }),
    { numRuns: 50 },
  );
});

test('such text serves as a key, a filter and a parent key', async () => {
  const { call, database, rows } = await editing(sqliteFile(SCHEMA));
  const page = async (name, query) =>
    (await call('rows.page', { query: { source: database.source(name), ...query }, offset: 0, count: 9 })).rows;
  expect((await rows('shops')).map(([name]) => name)).toEqual([GRAVE, ACUTE, REPLACED]);
  const filters = (ordinal, value) => ({ filters: [{ ordinal, operator: 'equals', value }] });
  expect(await page('shops', filters(0, ACUTE))).toEqual([{ cells: [ACUTE, 'acute'], key: [ACUTE] }]);
  expect(await page('sales', filters(1, ACUTE))).toHaveLength(1);
  expect(await page('sales', filters(1, GRAVE))).toHaveLength(0);
  const address = { query: { source: database.source('shops') }, key: [GRAVE], position: 0, ordinal: 1 };
  expect(await call('rows.value', { address })).toBe('grave');
});

test('staged changes keep the bytes over a restart, and save them', async () => {
  const path = sqliteFile(SCHEMA);
  const first = await editing(path);
  await first.update('shops', 1, { note: GRAVE });
  await first.insert('shops', { name: `${ACUTE}\0!` });
  await first.insert('sales', { shop: GRAVE });
  await first.keep();
  await first.gateway.close();
  const app = await editing(path, { home: first.home });
  expect(await app.save()).toMatchObject(saved(3));
  expect(storedRows(path, 'SELECT hex(name), hex(note) FROM shops LIMIT 2 OFFSET 1')).toEqual([
    ['636166E9', '636166E8'],
    ['636166E90021', ''],
  ]);
  expect(storedRows(path, 'SELECT hex(shop) FROM sales').flat()).toEqual(['636166E9', '636166E8']);
});

test('rows far into a result keep their bytes, and rows in random order never take another’s', async () => {
  const { rows } = await connect(
    sqliteFile(`CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1200)
      SELECT i, iif(i % 300, 'a', CAST(unhex(printf('%X', 128 + i / 300)) AS TEXT)) AS a FROM n`),
  );
  const expected = (i) => (i % 300n ? 'a' : String.fromCharCode(0xdc80 + Number(i) / 300));
  for (const [i, a] of await rows('SELECT * FROM t')) expect(a).toBe(expected(i));
  for (const [i, a] of await rows('SELECT * FROM t ORDER BY random()')) expect([expected(i), '\uFFFD']).toContain(a);
});

test.each(['UTF-16le', 'UTF-16be'])('a lone surrogate in a %s database is kept', async (encoding) => {
  const { rows, scalar } = await connect(':memory:');
  await rows(`PRAGMA encoding = '${encoding}'; CREATE TABLE t (a TEXT)`);
  const texts = ['a\uD800b', 'end\uDC00', 'whole 😀', 'a\0b'];
  for (const text of texts) await rows('INSERT INTO t VALUES (@a)', ['@a', text]);
  expect((await rows('SELECT a FROM t')).flat()).toEqual(texts);
  expect(await scalar('SELECT hex(a) FROM t')).toBe(encoding === 'UTF-16le' ? '610000D86200' : '0061D8000062');
});

test('exports are valid UTF-8, and keep the bytes or say that they cannot', () => {
  const path = sqliteFile(SCHEMA);
  const exported = (format) => {
    const args = [join(projectFolder, 'dist/rowglass.js'), 'query', path, 'SELECT shop FROM sales', '--format', format];
    const { stdout, stderr } = spawnSync(process.execPath, args, {
      env: { ...process.env, ROWGLASS_HOME: scratchFolder() },
    });
    expect(isUtf8(stdout)).toBe(true);
    return [String(stdout), String(stderr)];
  };
  expect(exported('csv')).toEqual([`shop\n${REPLACED}\n`, expect.stringMatching(/not valid Unicode/)]);
  expect(JSON.parse(exported('json')[0])).toEqual([{ shop: ACUTE }]);
  expect(exported('xml')[0]).toContain(`encoding="base64">${Buffer.from('636166E9', 'hex').toString('base64')}<`);
  const copy = sqliteFile(`CREATE TABLE Result (shop); ${exported('insert')[0]}`);
  expect(storedRows(copy, 'SELECT hex(shop), typeof(shop) FROM Result')).toEqual([['636166E9', 'text']]);
});
