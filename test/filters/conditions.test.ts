import { afterAll, describe, expect, test } from 'vitest';
import { MOST_DEPTH, MOST_VALUES } from '../../shared/filters';
import { testServer } from '../sqlserver/test-server';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';

const [ID, BUYER, PLACED, LAND, FREIGHT, PAID, NOTE] = Array(7).keys();
const MONEY = [{ ordinal: FREIGHT, format: 'currency' }];

function script({ moment, truth, yes, no, long, repeat }) {
  const numbers = Array.from({ length: 10 }, (_, digit) => `(${digit})`);
  return `
    CREATE TABLE buyers (id int PRIMARY KEY, name varchar(20), boss int REFERENCES buyers (id));
    CREATE TABLE goods (id int PRIMARY KEY, name varchar(20));
    CREATE TABLE orders (id int PRIMARY KEY, buyer int REFERENCES buyers (id), placed ${moment}, land varchar(20),
      freight decimal(10,4), paid ${truth}, note ${long});
    CREATE TABLE items (sale int REFERENCES orders (id), good int REFERENCES goods (id), units int, PRIMARY KEY (sale, good));
    CREATE TABLE digits (d int);
    CREATE TABLE many (id int PRIMARY KEY, word varchar(9));
    INSERT INTO buyers VALUES (1, 'Zed', NULL), (2, 'Abe', 1), (3, 'Mia', 2);
    INSERT INTO goods VALUES (1, 'Chai'), (2, 'Chang');
    INSERT INTO orders VALUES (1, 1, '1996-12-31 23:59:00', 'Germany', 1.005, ${yes}, 'a'),
      (2, 1, '1997-01-01 00:00:00', 'France', 1.0149, ${no}, ${repeat}), (3, 2, '1997-01-01 18:30:00', 'Germany', 100, ${yes}, 'a'),
      (4, NULL, '1997-12-31 23:59:00', '', 200, NULL, NULL), (5, 2, NULL, NULL, NULL, ${yes}, NULL);
    INSERT INTO items VALUES (1, 1, 5), (1, 2, 50), (2, 2, 5), (3, 1, 50);
    INSERT INTO digits VALUES ${numbers};
    INSERT INTO many SELECT n, CONCAT('w', n) FROM (SELECT 1000 + 100 * (a.d + 10 * e.d) + 10 * b.d + c.d AS n
      FROM digits a, digits b, digits c, digits e WHERE e.d < 2) counted`;
}

function filtersInTheDatabase(targetOf) {
  async function browse() {
    const { call, open } = backEnd();
    const { source, engine } = await open(targetOf());
    const table = (name) => source(name).table;
    const names = (column, parent) => ({
      columns: [column],
      parent: table(parent),
      parentColumns: ['id'],
      labelColumns: ['name'],
    });
    const ids = async (name, filters, more = {}) => {
      const { rows } = await call('rows.page', {
        query: { source: source(name), filters, ...more },
        offset: 0,
        count: 10,
      });
      return rows.map(({ cells }) => Number(cells[ID]));
    };
    const has = (child, column, filters = [], more = {}) => ({
      operator: 'has',
      child: table(child),
      childColumns: [column],
      parentColumns: ['id'],
      filters,
      ...more,
    });
    const list = (name, ordinal, input = {}, query = {}) =>
      call('rows.values', { query: { source: source(name), ...query }, ordinal, ...input });
    return {
      call,
      source,
      engine,
      ids,
      has,
      names,
      list,
      orders: (...filters) => ids('orders', filters, { formats: MONEY }),
    };
  }
  const oneOf = (ordinal, values, more = {}) => ({ ordinal, operator: 'oneOf', values, ...more });
  const noneOf = (ordinal, values, more = {}) => ({ ordinal, operator: 'noneOf', values, ...more });
  const counts = ({ values }) => values.map(({ value, name, count }) => `${name ?? value}: ${count}`);

  test('a list can have NULL, whole years and rounded amounts, and "none of" keeps all the rest', async () => {
    const { orders } = await browse();
    for (const [ordinal, values, expected, more] of [
      [LAND, ['Germany', 'France'], [1, 2, 3]],
      [LAND, ['France', null], [2, 5]],
      [LAND, ['gERMANY', 'Fr%', 'Franc'], [1, 3], { anyCase: true }],
      [LAND, ['france', null], [2, 5], { anyCase: true }],
      [LAND, [], []],
      [BUYER, [2n, 9007199254740993n], [3, 5]],
      [PLACED, ['1996', '1997-01'], [1, 2, 3]],
      [PLACED, ['1997-12-31', '1997-01-01 18:30', null], [3, 4, 5]],
      [FREIGHT, ['1.01', '200'], [1, 2, 4]],
      [PAID, [false, null], [2, 4]],
    ]) {
      expect(await orders(oneOf(ordinal, values, more)), String(values)).toEqual(expected);
      expect(await orders(noneOf(ordinal, values, more))).toEqual(
        [1, 2, 3, 4, 5].filter((id) => !expected.includes(id)),
      );
    }
  });

  test('between has both ends, and empty is NULL or no text', async () => {
    const { orders } = await browse();
    expect(await orders({ ordinal: PLACED, operator: 'between', value: '1997-01-01', upper: '1997-12-31' })).toEqual([
      2, 3, 4,
    ]);
    expect(await orders({ ordinal: FREIGHT, operator: 'between', value: '1.01', upper: '100' })).toEqual([1, 2, 3]);
    expect(await orders({ ordinal: LAND, operator: 'isEmpty', value: null })).toEqual([4, 5]);
    expect(await orders({ ordinal: LAND, operator: 'isNotEmpty', value: null })).toEqual([1, 2, 3]);
    expect(await orders({ ordinal: PLACED, operator: 'isEmpty', value: null })).toEqual([5]);
  });

  test('groups nest', async () => {
    const { orders } = await browse();
    const is = (ordinal, operator, value) => ({ ordinal, operator, value });
    const both = { operator: 'all', filters: [is(LAND, 'equals', 'Germany'), is(PLACED, 'equals', '1997')] };
    const either = { operator: 'any', filters: [both, is(FREIGHT, 'greater', '150'), is(BUYER, 'equals', 1n)] };
    expect(await orders(either)).toEqual([1, 2, 3, 4]);
    expect(await orders(either, is(PAID, 'equals', true))).toEqual([1, 3]);
  });

  test('rows are filtered by their children, their grandchildren and their own table', async () => {
    const { orders, ids, has, names } = await browse();
    const chai = { column: 'good', label: true, operator: 'equals', value: 'Chai' };
    const withChai = (...more) =>
      has('items', 'sale', [chai, ...more], { lookups: [{ column: 'good', ...names('good', 'goods') }] });
    expect(await orders(withChai())).toEqual([1, 3]);
    expect(await orders({ ...withChai(), operator: 'hasNo' })).toEqual([2, 4, 5]);
    // One and the same line must meet both.
    expect(await orders(withChai({ column: 'units', operator: 'greater', value: 10n }))).toEqual([3]);
    expect(await ids('buyers', [{ ...has('orders', 'buyer'), operator: 'hasNo' }])).toEqual([3]);
    expect(await ids('buyers', [has('orders', 'buyer', [{ ...withChai(), operator: 'hasNo' }, withChai()])])).toEqual(
      [],
    );
    expect(await ids('buyers', [has('buyers', 'boss', [has('buyers', 'boss')])])).toEqual([1]);
    const rounded = { formats: [{ column: 'freight', format: 'currency' }] };
    const cheap = { column: 'freight', operator: 'equals', value: '1.01' };
    expect(await ids('buyers', [has('orders', 'buyer', [cheap], rounded)])).toEqual([1]);
    await expect(ids('buyers', [has('orders', 'buyer', [{ ...cheap, column: 'gone' }])])).rejects.toThrow(
      'no longer has a column gone',
    );
  });

  test("a column's values are counted as they are shown, under the other filters", async () => {
    const { list, names } = await browse();
    expect(counts(await list('orders', LAND))).toEqual(['null: 1', ': 1', 'France: 1', 'Germany: 2']);
    expect(counts(await list('orders', LAND, {}, { filters: [oneOf(PLACED, ['1997-01'])] }))).toEqual([
      'France: 1',
      'Germany: 1',
    ]);
    expect(counts(await list('orders', LAND, { search: 'MAN' }))).toEqual(['Germany: 2']);
    expect(counts(await list('orders', PLACED))).toEqual([
      'null: 1',
      '1996-12-31: 1',
      '1997-01-01: 2',
      '1997-12-31: 1',
    ]);
    expect(counts(await list('orders', FREIGHT, {}, { formats: MONEY })).slice(0, 2)).toEqual(['null: 1', '1.01: 2']);
    expect((await list('orders', PAID)).values.map(({ count }) => count)).toEqual([1, 1, 3]);
    expect(await list('orders', NOTE)).toMatchObject({ values: [{ count: 2 }, { value: 'a', count: 2 }], tooLong: 1 });
    const query = { lookups: [{ ordinal: BUYER, ...names('buyer', 'buyers') }] };
    expect(counts(await list('orders', BUYER, { named: true }, query))).toEqual(['null: 1', 'Abe: 2', 'Zed: 2']);
    expect((await list('orders', BUYER, { named: true, search: 'ze' }, query)).values).toEqual([
      { value: 1n, name: 'Zed', count: 2 },
    ]);
  });

  test('a long list is cut, is searched in the database, and can be ticked whole', async () => {
    const { call, source, list } = await browse();
    const { values, isCut } = await list('many', 1);
    expect([values.length, isCut]).toEqual([MOST_VALUES, true]);
    expect(counts(await list('many', 1, { search: '2999' }))).toEqual(['w2999: 1']);
    const filters = [
      oneOf(
        1,
        values.map(({ value }) => value),
      ),
      noneOf(0, [1000n]),
    ];
    expect(await call('rows.count', { query: { source: source('many'), filters } })).toBe(MOST_VALUES - 1);
  });

  test('more values than the engine can bind are refused with the remedy', async () => {
    const { ids, engine } = await browse();
    const words = Array.from({ length: MOST_VALUES }, (_, index) => `w${index}`);
    const filters = Array(Math.ceil(engine.capabilities.maxParameters / MOST_VALUES)).fill(oneOf(1, words));
    await expect(ids('many', filters)).rejects.toThrow('Tick fewer, or use a range');
  });

  return browse;
}

describe('on SQLite', () => {
  const repeat = 'hex(zeroblob(2000))';
  const path = sqliteFile(`${script({ moment: 'datetime', truth: 'boolean', yes: 1, no: 0, long: 'text', repeat })};
    CREATE TABLE recent (id INTEGER PRIMARY KEY, at DATE);
    INSERT INTO recent (at) VALUES (date('now', 'localtime', '-40 days')), (datetime('now', 'localtime', '-3 days')), ('n/a')`);
  const browse = filtersInTheDatabase(() => path);

  test('a period counts from the day on which it runs', async () => {
    const { ids } = await browse();
    expect(await ids('recent', [{ ordinal: 1, operator: 'inPeriod', period: 'last7Days' }])).toEqual([2]);
  });

  test("a query's result has lists and groups too, but no children", async () => {
    const { call, source, has } = await browse();
    const tab = await call('query.open', { database: source('orders').database });
    const results = [];
    await call(
      'query.run',
      { tab, script: { text: 'SELECT * FROM orders' } },
      { onUpdate: (update) => results.push(...update.results) },
    );
    const query = (...filters) => ({ source: { kind: 'result', result: results.at(-1).handle }, filters });
    const either = {
      operator: 'any',
      filters: [
        { ordinal: PLACED, operator: 'oneOf', values: ['1996', null] },
        { ordinal: LAND, operator: 'isEmpty', value: null },
      ],
    };
    const { values } = await call('rows.values', { query: query(either), ordinal: LAND });
    expect(values.map(({ value }) => value)).toEqual([null, '', 'Germany']);
    await expect(call('rows.count', { query: query(has('items', 'sale')) })).rejects.toThrow('no related rows');
  });

  test('groups are refused past their depth', async () => {
    const { orders } = await browse();
    const nested = (depth) =>
      depth === 0 ? { ordinal: ID, operator: 'equals', value: 2n } : { operator: 'any', filters: [nested(depth - 1)] };
    expect(await orders(nested(MOST_DEPTH))).toEqual([2]);
    await expect(orders(nested(MOST_DEPTH + 1))).rejects.toThrow(`${MOST_DEPTH} deep at most`);
  });
});

describe('on PostgreSQL', async () => {
  const server = await startPostgres();
  afterAll(() => server.close());
  const types = {
    moment: 'timestamp',
    truth: 'boolean',
    yes: true,
    no: false,
    long: 'text',
    repeat: "repeat('x', 4000)",
  };
  const url = await server.createDatabase(script(types));
  filtersInTheDatabase(() => url);
});

describe('on SQL Server', () => {
  const types = { moment: 'datetime', truth: 'bit', yes: 1, no: 0, long: 'ntext', repeat: "REPLICATE('x', 4000)" };
  const server = testServer('filters', script(types));
  filtersInTheDatabase(() => server.target);
});
