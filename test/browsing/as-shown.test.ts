import { afterAll, describe, expect, test } from 'vitest';
import { formattedText } from '../../shared/values/format';
import { testServer } from '../sqlserver/test-server';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';

const [DAY, MOMENT, ZONED, TIME, WRITTEN, AMOUNT, EXACT] = [1, 2, 3, 4, 5, 6, 7];
const ROWS = [
  ['1997-12-30 23:59:59.997', -1234.565],
  ['1997-12-31 00:00:00', 1.005],
  ['1997-12-31 23:59:59.997', 1.0149],
  ['1998-01-01 00:00:00', 1234567.5],
];

function script(moment, zoned, offset) {
  const rows = ROWS.map(([clock, amount], index) => {
    const texts = [clock.slice(0, 10), clock, `${clock} ${offset}`, clock.slice(11), clock].map((text) => `'${text}'`);
    return `(${index + 1}, ${texts}, ${amount}, ${amount})`;
  });
  return `CREATE TABLE shown (id int PRIMARY KEY, d date, m ${moment}, z ${zoned}, t time(3), w varchar(30), a float, e decimal(15,4));
    INSERT INTO shown VALUES ${rows}`;
}

function comparesAsShown(targetOf) {
  async function browse() {
    const { call, open } = backEnd();
    const source = (await open(targetOf())).source('shown');
    const rows = async (query) => (await call('rows.page', { query: { source, ...query }, offset: 0, count: 10 })).rows;
    const ids = async (query) => (await rows(query)).map(({ cells }) => Number(cells[0]));
    const filter = (ordinal, operator, value, formats = []) =>
      ids({ filters: [{ ordinal, operator, value }], formats });
    return { rows, ids, filter, table: await call('database.table', source) };
  }

  test('a day is the whole day, and a minute the whole minute', async () => {
    const { filter, rows } = await browse();
    const days = { equals: [2, 3], notEquals: [1, 4], less: [1], atMost: [1, 2, 3], greater: [4], atLeast: [2, 3, 4] };
    const [, , { cells }] = await rows({});
    for (const ordinal of [DAY, MOMENT, ZONED, WRITTEN]) {
      for (const [operator, ids] of Object.entries(days))
        expect(await filter(ordinal, operator, '1997-12-31'), `${ordinal} ${operator}`).toEqual(ids);
      expect(await filter(ordinal, 'equals', '1997')).toEqual([1, 2, 3]);
      if (ordinal === DAY) continue;
      expect(await filter(ordinal, 'equals', '1997-12-31 23:59')).toEqual([3]);
      expect(await filter(ordinal, 'equals', cells[ordinal]), `${ordinal} ${cells[ordinal]}`).toEqual([3]);
    }
    expect(await filter(TIME, 'equals', '23:59')).toEqual([1, 3]);
    expect(await filter(TIME, 'atMost', '00:00')).toEqual([2, 4]);
  });

  test('an amount is compared as its format rounds it', async () => {
    const { filter } = await browse();
    for (const ordinal of [AMOUNT, EXACT]) {
      const money = (operator, value) => filter(ordinal, operator, value, [{ ordinal, format: 'currency' }]);
      expect(await money('equals', '1.01')).toEqual([2, 3]);
      expect(await money('greater', '1.01')).toEqual([4]);
      expect(await money('less', '1.01')).toEqual([1]);
      expect(await money('atMost', '-1234.57')).toEqual([1]);
      expect(await money('equals', '1.005')).toEqual([2]);
    }
  });

  test('numbers and dates are found as their formats show them', async () => {
    const { rows, ids, filter, table } = await browse();
    const numbers = [{ format: 'currency', currency: '€' }, { format: 'number' }, { format: 'percent', places: 0 }];
    const formats = [
      ...numbers.flatMap((format) => [AMOUNT, EXACT].map((ordinal) => ({ ...format, ordinal }))),
      { format: 'date', ordinal: MOMENT },
      { format: 'dateTime', ordinal: DAY },
    ];
    const stored = await rows({});
    for (const format of formats) {
      const column = { ...table.columns[format.ordinal], ...format };
      const shown = stored.map(({ cells }) => formattedText(cells[format.ordinal], column));
      for (const text of shown) {
        const expected = shown.flatMap((other, index) => (other.endsWith(text) ? index + 1 : []));
        expect(await filter(format.ordinal, 'endsWith', text, [{ ...format, scale: column.scale }]), text).toEqual(
          expected,
        );
      }
    }
    expect(await ids({ find: '-€1,234.57', formats: formats.slice(0, 1) })).toEqual([1]);
  });
}

describe('on SQLite', () => {
  const path = sqliteFile(script('datetime', 'datetimeoffset', '+05:45'));
  comparesAsShown(() => path);
});

describe('on PostgreSQL', async () => {
  const server = await startPostgres();
  afterAll(() => server.close());
  const url = await server.createDatabase(script('timestamp(3)', 'timestamptz(3)', '+00:00'));
  comparesAsShown(() => url);
});

describe('on SQL Server', () => {
  const server = testServer('as_shown', script('datetime', 'datetimeoffset(3)', '+05:45'));
  comparesAsShown(() => server.target);
});
