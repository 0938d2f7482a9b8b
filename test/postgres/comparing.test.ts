import { afterAll, expect, test, vi } from 'vitest';
import { Connection } from '../../main/data';
import { readRows } from '../../main/data/classes/statement';
import { OpenDatabase } from '../../main/features/databases/open-database';
import { backEnd } from '../support/back-end';
import { startPostgres } from '../support/postgres';

/** A type, and an expression that gives its `n`th value. The text of most is in another order. */
const KEYS = [
  ['level', '(enum_range(NULL::level))[n]'],
  ['grade', '(enum_range(NULL::level))[n]'],
  ['email', `(CASE n % 2 WHEN 0 THEN 'K' ELSE 'k' END) || to_char(n, 'FM0000')`],
  ['work_email', `(CASE n % 2 WHEN 0 THEN 'K' ELSE 'k' END) || to_char(n, 'FM0000')`],
  ['text COLLATE caseless', `(CASE n % 2 WHEN 0 THEN 'K' ELSE 'k' END) || to_char(n, 'FM0000')`],
  ['integer[]', 'ARRAY[n, 1]'],
  ['int4range', 'int4range(n, n + 1)'],
  ['inet', `'10.0.0.0'::inet + n`],
  ['interval', `n * interval '1 day'`],
  ['pair', `ROW(n, 'a b')::pair`],
  ['money', 'n'],
  ['hidden.ltree', `CAST('a.' || to_char(n, 'FM0000') AS hidden.ltree)`],
  ['ratio', 'n / 10.0'],
];

const server = await startPostgres();
afterAll(() => server.close());
const url = await server.createDatabase(`
  CREATE EXTENSION citext; CREATE SCHEMA hidden; CREATE EXTENSION ltree SCHEMA hidden;
  CREATE DOMAIN email AS citext; CREATE DOMAIN work_email AS email CHECK (VALUE <> ''); CREATE DOMAIN ratio AS real;
  CREATE TYPE level AS ENUM (${Array.from({ length: 900 }, (_, index) => `'L${index}'`)}); CREATE DOMAIN grade AS level;
  CREATE TYPE pair AS (n integer, s text);
  CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
  ${KEYS.map(
    ([type, value], index) => `CREATE TABLE t${index} (k ${type} PRIMARY KEY, n integer);
      INSERT INTO t${index} SELECT ${value}, n FROM generate_series(1, 900) n;`,
  ).join('')}
  ANALYZE`);

test.for(KEYS.map(([type], index) => [type, `t${index}`]))(
  'a key of type %s is paged and filtered in its own order, by its index',
  async ([, table], { onTestFinished }) => {
    const { call, open } = backEnd();
    const source = (await open(url)).source(table);
    const pager = crypto.randomUUID();
    const first = (await call('rows.page', { query: { source }, offset: 0, count: 100, pager })).rows;
    const read = vi.spyOn(OpenDatabase.prototype, 'read');
    onTestFinished(() => read.mockRestore());
    const second = (await call('rows.page', { query: { source }, offset: 100, count: 100, pager })).rows;
    expect([...first, ...second].map(({ cells }) => Number(cells[1]))).toEqual(
      Array.from({ length: 200 }, (_, index) => index + 1),
    );
    const filters = [{ ordinal: 0, operator: 'less', value: first[11].cells[0] }];
    expect(await call('rows.count', { query: { source, filters } })).toBe(11);

    await using connection = new Connection(url);
    await connection.open();
    await readRows(connection, { text: 'SET enable_seqscan = off; SET enable_bitmapscan = off' });
    const statements = read.mock.calls.map(([statement]) => statement).filter(({ text }) => text.includes('WHERE'));
    expect(statements).toHaveLength(2);
    for (const { text, parameters } of statements) {
      const plan = (await readRows(connection, { text: `EXPLAIN ${text}`, parameters })).join('\n');
      expect(plan).toContain('Index Cond');
      expect(plan).not.toContain('Sort');
    }
  },
);
