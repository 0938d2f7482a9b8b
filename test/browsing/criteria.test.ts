import { expect, test } from 'vitest';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';

const path = sqliteFile(`
  CREATE TABLE people (id INTEGER PRIMARY KEY, first TEXT, last TEXT);
  INSERT INTO people VALUES (1, 'Zoë', 'Ångström'), (2, 'Abe', 'O''Leary');
  CREATE TABLE sales (
    id INTEGER PRIMARY KEY, person INTEGER REFERENCES people, note TEXT,
    price DECIMAL(10,2), quantity INTEGER, exact DECIMAL_TEXT(20,2), due DATE, sent DATETIME
  );
  PRAGMA foreign_keys = OFF;
  INSERT INTO sales VALUES
    (1, 1, '50% off', 0.10, 3, '123456789012345678.91', '1996-08-01', '1996-07-16 09:30:00'),
    (2, 2, '500 off', 0.20, 1, '9.00', NULL, NULL),
    (3, 7, 'a_b', 9.80, 10, '-10.50', NULL, NULL),
    (4, NULL, NULL, NULL, 2, NULL, NULL, NULL);
  CREATE TABLE "odd ""name"". [x]" ("select" INTEGER PRIMARY KEY, "a.b 'c'" TEXT);
  INSERT INTO "odd ""name"". [x]" VALUES (9007199254740992, 'even'), (9007199254740993, 'odd');
`);

const lookups = [
  {
    ordinal: 1,
    columns: ['person'],
    parent: { schema: '', name: 'people' },
    parentColumns: ['id'],
    labelColumns: ['first', 'last'],
  },
];

async function browse(table = 'sales') {
  const { call, open } = backEnd();
  const source = (await open(path)).source(table);
  const rows = async (query) => (await call('rows.page', { query: { source, ...query }, offset: 0, count: 50 })).rows;
  const ids = async (query) => (await rows({ lookups, ...query })).map(({ cells }) => Number(cells[0]));
  const total = (ordinal, kind, query = {}) =>
    call('rows.total', { query: { source, ...query }, ordinal, total: kind });
  return { call, source, rows, ids, total };
}

test('each operator filters in the database, and wildcards in the text are only text', async () => {
  const { ids } = await browse();
  const cases = [
    [2, 'contains', '0%', [1]],
    [2, 'contains', '_', [3]],
    [2, 'notContains', 'off', [3, 4]],
    [2, 'startsWith', '50', [1, 2]],
    [2, 'endsWith', 'B', [3]],
    [2, 'equals', "' OR 1 = 1 --", []],
    [2, 'notEquals', 'a_b', [1, 2, 4]],
    [2, 'isNull', null, [4]],
    [2, 'isNotNull', null, [1, 2, 3]],
    [4, 'less', 2n, [2]],
    [4, 'atMost', 2n, [2, 4]],
    [4, 'greater', 3n, [3]],
    [4, 'atLeast', 3n, [1, 3]],
    [5, 'greater', '10', [1]],
  ];
  for (const [ordinal, operator, value, matches] of cases) {
    expect(await ids({ filters: [{ ordinal, operator, value }] }), `${operator} ${value}`).toEqual(matches);
  }
});

test('labels come with the page, and a dangling key has none', async () => {
  const { rows } = await browse();
  expect((await rows({ lookups })).map(({ labels }) => labels[0])).toEqual(['Zoë Ångström', "Abe O'Leary", null, null]);
});

test('sort, filter, find and type-ahead work by label, in any alphabet', async () => {
  const { call, source, ids } = await browse();
  const label = { ordinal: 1, label: true };
  expect((await ids({ sort: [{ ...label, descending: true }] })).slice(0, 2)).toEqual([1, 2]);
  expect(await ids({ filters: [{ ...label, operator: 'contains', value: "o'l" }] })).toEqual([2]);
  expect(await ids({ find: 'åNGSTRÖM' })).toEqual([1]);
  expect(await ids({ find: '9.8' })).toEqual([3]);
  expect(await call('rows.seek', { query: { source, lookups }, fields: [label], text: 'abe o', from: 0 })).toBe(1);
});

test('keys beyond 2^53 stay apart, under names that need quoting', async () => {
  const { rows } = await browse('odd "name". [x]');
  const one = await rows({ filters: [{ ordinal: 0, operator: 'equals', value: 9007199254740993n }] });
  expect(one.map(({ cells }) => cells)).toEqual([[9007199254740993n, 'odd']]);
  const sorted = await rows({ sort: [{ ordinal: 1, descending: true }] });
  expect(sorted.map(({ key }) => key[0])).toEqual([9007199254740993n, 9007199254740992n]);
});

test('totals are exact, and cover the filtered rows', async () => {
  const { total, ids } = await browse();
  const cheap = { filters: [{ ordinal: 3, operator: 'less', value: 1n }] };
  expect(await total(3, 'sum', cheap)).toBe('0.3');
  expect(await total(3, 'average', cheap)).toBe('0.15');
  expect(await total(3, 'count')).toBe(3n);
  expect(await total(5, 'sum')).toBe('123456789012345677.41');
  expect(await total(5, 'minimum')).toBe('-10.50');
  expect(await total(5, 'maximum')).toBe('123456789012345678.91');
  expect(await ids({ sort: [{ ordinal: 5, descending: false }] })).toEqual([4, 3, 2, 1]);
});

test('computed columns multiply exactly, count days, and sort as numbers', async () => {
  const { rows, ids, total } = await browse();
  const computed = [
    { name: 'Total', formula: { kind: 'product', factors: ['price', 'quantity'] }, valueType: 'decimal' },
    { name: 'Days', formula: { kind: 'days', from: 'sent', to: 'due' }, valueType: 'integer' },
    { name: 'Twice', formula: { kind: 'expression', sql: 'quantity * 2 -- doubled' }, valueType: 'integer' },
  ];
  expect((await rows({ computed }))[0].cells.slice(8)).toEqual(['0.3', 16n, 6n]);
  expect(await ids({ computed, sort: [{ ordinal: 8, descending: true }] })).toEqual([3, 1, 2, 4]);
  expect(await total(8, 'sum', { computed })).toBe('98.5');
});

test('an expression that is no single expression is refused', async () => {
  const { call, source, total } = await browse();
  for (const sql of ['1); DELETE FROM sales; SELECT (1', 'nosuch + 1', '(1']) {
    await expect(
      call('rows.tryFormula', { query: { source }, formula: { kind: 'expression', sql } }),
    ).rejects.toThrow();
  }
  expect(await total(0, 'count')).toBe(4n);
});
