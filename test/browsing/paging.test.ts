import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';

const ROWS = 2500;
const numbers = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${ROWS})`;
const path = sqliteFile(`
  CREATE TABLE keyed (id INTEGER PRIMARY KEY, n INTEGER, score INTEGER);
  CREATE TABLE keyless (n INTEGER, score INTEGER);
  CREATE TABLE composite (a TEXT, b INTEGER, n INTEGER, score INTEGER, PRIMARY KEY (a, b DESC)) WITHOUT ROWID;
  ${numbers} INSERT INTO keyed SELECT i * 3, i, nullif(i * 7919 % 50, 0) FROM n;
  INSERT INTO keyless SELECT n, score FROM keyed;
  INSERT INTO composite SELECT 'k' || (n % 7), n, n, score FROM keyed;
  CREATE VIEW viewed AS SELECT n, score FROM keyed;
`);

const TABLES = [
  { name: 'keyed', n: 1, score: 2, key: ['id'] },
  { name: 'keyless', n: 0, score: 1, key: ['rowid'] },
  { name: 'composite', n: 2, score: 3, key: ['a', 'b'] },
  { name: 'viewed', n: 0, score: 1, key: ['n'] },
];

function expected(sql) {
  const database = new Database(path, { readonly: true });
  const values = database.prepare(sql).pluck().safeIntegers().all();
  database.close();
  return values;
}

const ranges = fc.array(fc.tuple(fc.nat(ROWS + 50), fc.integer({ min: 1, max: 300 })), { minLength: 1, maxLength: 6 });

describe.each(TABLES)('$name', ({ name, n, score, key }) => {
  async function expectAnyJumps(query, all) {
    const { call, open } = backEnd();
    const source = (await open(path)).source(name);
    const jumps = fc.asyncProperty(ranges, fc.boolean(), async (visits, countsFirst) => {
      const input = { query: { source, ...query }, pager: crypto.randomUUID() };
      if (countsFirst) expect(await call('rows.count', input)).toBe(all.length);
      for (const [offset, count] of visits) {
        const { rows } = await call('rows.page', { ...input, offset, count });
        expect(rows.map(({ cells }) => cells[n])).toEqual(all.slice(offset, offset + count));
      }
      await call('handle.close', input.pager);
    });
    await fc.assert(jumps, { numRuns: 12 });
  }

  test('any series of jumps gives the rows in key order', () =>
    expectAnyJumps({}, expected(`SELECT n FROM ${name} ORDER BY ${key}`)));

  test('any series of jumps gives filtered rows in sorted order, each once', () =>
    expectAnyJumps(
      {
        filters: [{ ordinal: n, operator: 'greater', value: 100n }],
        sort: [
          { ordinal: score, descending: true },
          { ordinal: n, descending: false },
        ],
      },
      expected(`SELECT n FROM ${name} WHERE n > 100 ORDER BY score DESC, n`),
    ));
});

test.each([
  ['no gap', 'i - 50000'],
  ['one gap', 'i + (i > 60000)'],
])('a far jump among integer keys with %s lands on its row, either way round', async (_, key) => {
  const file = sqliteFile(`CREATE TABLE t (id INTEGER PRIMARY KEY, n);
    WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 149999) INSERT INTO t SELECT ${key}, i FROM n`);
  const { call, open } = backEnd();
  const source = (await open(file)).source('t');
  for (const descending of [false, true]) {
    const input = { query: { source, sort: [{ ordinal: 0, descending }] }, pager: crypto.randomUUID() };
    expect(await call('rows.count', input)).toBe(150_000);
    for (const offset of [0, 75_000, 112_000, 37_000, 149_998]) {
      const { rows } = await call('rows.page', { ...input, offset, count: 2 });
      const wanted = [offset, offset + 1].map((position) => BigInt(descending ? 149_999 - position : position));
      expect(rows.map(({ cells }) => cells[1])).toEqual(wanted);
    }
  }
});

test('another program can write while a table is half scrolled, sorted or not', async () => {
  const file = sqliteFile(`CREATE TABLE t (id INTEGER PRIMARY KEY, n); ${numbers} INSERT INTO t SELECT i, -i FROM n`);
  const { call, open } = backEnd();
  const source = (await open(file)).source('t');
  await call('rows.page', { query: { source }, pager: crypto.randomUUID(), offset: 1200, count: 200 });
  const sorted = { query: { source, sort: [{ ordinal: 1, descending: false }] }, pager: crypto.randomUUID() };
  await call('rows.page', { ...sorted, offset: ROWS - 100, count: 200 });

  const other = new Database(file, { timeout: 0 });
  other.exec(`INSERT INTO t VALUES (0, 0); DELETE FROM t WHERE id = ${ROWS}`);
  other.close();

  const { rows } = await call('rows.page', { ...sorted, offset: 0, count: 2 });
  expect(rows.map(({ key, missing }) => [key[0], missing])).toEqual([
    [2500n, true],
    [2499n, undefined],
  ]);
});

test('a count that never ends holds up no page, and can be cancelled', async () => {
  const file = sqliteFile(
    'CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n',
  );
  const { call, open } = backEnd();
  const query = { source: (await open(file)).source('endless') };
  const stop = new AbortController();
  const counting = call('rows.count', { query }, { signal: stop.signal });
  const { rows } = await call('rows.page', { query, offset: 400, count: 1 });
  expect(rows[0].cells).toEqual([401n]);
  stop.abort();
  await expect(counting).rejects.toMatchObject({ kind: 'cancelled' });
});
