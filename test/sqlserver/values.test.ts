import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Parameter } from '../../main/data';
import { readResults, readRows } from '../../main/data/classes/statement';
import * as wire from '../../main/data/providers/sqlserver/sql/values';
import { testServer } from './test-server';

const server = testServer('values', '');
const plain = (value) => (value instanceof Uint8Array ? new Uint8Array(value) : value);

// By type: what each value reads as, and is written as. These fail if driver-hooks.ts no longer reaches the driver.
const VALUES = [
  ['bit', 'boolean', [false, true]],
  ['tinyint', 'integer', [0n, 255n]],
  ['smallint', 'integer', [-32768n, 32767n]],
  ['int', 'integer', [-2147483648n, 2147483647n]],
  ['bigint', 'integer', [-(2n ** 63n), 9007199254740993n, 2n ** 63n - 1n]],
  ['real', 'float', [0, 0.15, -3.4028235e38]],
  ['float', 'float', [0.1, -Number.MAX_VALUE]],
  ['decimal(20,2)', 'decimal', ['0.00', '-0.01', '123456789012345678.91']],
  ['decimal(30,15)', 'decimal', ['20000.500000000000000']],
  ['decimal(38,0)', 'decimal', ['9'.repeat(38), `-${'9'.repeat(38)}`]],
  ['money', 'decimal', ['19.9900', '-0.0001', '922337203685477.5807', '-922337203685477.5808']],
  ['smallmoney', 'decimal', ['214748.3647', '-214748.3648']],
  ['date', 'date', ['0001-01-01', '9999-12-31']],
  ['time(0)', 'time', ['00:00:00', '23:59:59']],
  ['time(6)', 'time', ['23:59:59.999999']],
  ['smalldatetime', 'datetime', ['1900-01-01 00:00:00', '2079-06-06 23:59:00']],
  ['datetime', 'datetime', ['1753-01-01 00:00:00.000', '2025-03-09 02:30:00.003', '9999-12-31 23:59:59.997']],
  ['datetime2(6)', 'datetime', ['0001-01-01 00:00:00.000000', '2025-06-01 10:00:00.123456']],
  ['datetimeoffset(3)', 'datetimeoffset', ['2025-01-01 00:15:00.000 +05:45', '2024-12-31 23:59:59.999 -03:30']],
  ['uniqueidentifier', 'guid', ['6F9619FF-8B86-D011-B42D-00C04FC964FF']],
  ['varchar(9)', 'text', ['', 'NULL', 'é€']],
  ['nvarchar(9)', 'text', ['', '水Ж😀']],
  ['nvarchar(max)', 'text', ['水'.repeat(100_003)]],
  ['text', 'text', ['plain']],
  ['ntext', 'text', ['水']],
  ['xml', 'xml', ['<a>水</a>']],
  ['varbinary(max)', 'binary', [new Uint8Array(), Uint8Array.from({ length: 70_000 }, (_, index) => index)]],
  ['image', 'binary', [Uint8Array.of(0, 255)]],
];

describe('a value', () => {
  test.each(VALUES)('of type %s goes in and comes out unchanged', async (dataType, type, values) => {
    const connection = await server.connect();
    const all = [...values, null];
    await readRows(connection, { text: `CREATE TABLE #kept (place int, kept ${dataType} NULL)` });
    const parameters = all.map((value, index) => new Parameter(`v${index}`, value, { type, dataType }));
    const text = `INSERT INTO #kept VALUES ${all.map((_, index) => `(${index}, @v${index})`).join(', ')}`;
    await readRows(connection, { text, parameters });
    const [{ columns, rows }] = await readResults(connection, { text: 'SELECT kept FROM #kept ORDER BY place' });
    expect(rows.map(([value]) => plain(value))).toEqual(all);
    expect(columns[0].valueType).toBe(type);
  });

  test('reaches the server exactly, as the server itself spells it', async () => {
    const parameters = [
      new Parameter('price', '19.99', { type: 'decimal', dataType: 'money' }),
      new Parameter('fine', '20000.5', { type: 'decimal', precision: 30, scale: 15 }),
      new Parameter('moment', '2025-01-01 00:15 +05:45', { type: 'datetimeoffset' }),
    ];
    const text = `SELECT CAST(CAST(@price AS decimal(19,4)) AS varchar(40)), CAST(@fine AS varchar(40)),
      CASE WHEN @moment = CAST('2024-12-31 18:30 +00:00' AS datetimeoffset) THEN 1 END`;
    expect(await readRows(await server.connect(), { text, parameters })).toEqual([
      ['19.9900', '20000.500000000000000', 1n],
    ]);
  });

  test('is not rounded or cut to the type that was stated', async () => {
    const parameters = [
      new Parameter('a', '1.005', { type: 'decimal', dataType: 'decimal(3,2)' }),
      new Parameter('b', 'longer', { dataType: 'varchar(2)' }),
      new Parameter('c', 300n, { dataType: 'tinyint' }),
    ];
    expect(await readRows(await server.connect(), { text: 'SELECT @a, @b, @c', parameters })).toEqual([
      ['1.005', 'longer', 300n],
    ]);
  });

  test('in a sql_variant keeps its own type', async () => {
    const inner = [
      'CAST(9007199254740993 AS bigint)',
      "CAST('922337203685477.5807' AS money)",
      'CAST(1.50 AS decimal(5,2))',
      'CAST(0.15 AS real)',
      "CAST('2025-01-31' AS date)",
      "CAST(N'水' AS nvarchar(2))",
    ];
    const text = `SELECT ${inner.map((value) => `CAST(${value} AS sql_variant)`).join(', ')}`;
    expect(await readRows(await server.connect(), { text })).toEqual([
      [9007199254740993n, '922337203685477.5807', '1.50', 0.15, '2025-01-31', '水'],
    ]);
  });

  test('in another code page is decoded by its collation', async () => {
    const text = "SELECT CAST(N'Ж' COLLATE Cyrillic_General_CI_AS AS varchar(4)) COLLATE Cyrillic_General_CI_AS";
    expect(await readRows(await server.connect(), { text })).toEqual([['Ж']]);
  });

  test('that SQL Server cannot hold is refused, and the connection goes on', async () => {
    const connection = await server.connect();
    const parameters = [new Parameter('n', '1'.repeat(39), { type: 'decimal' })];
    await expect(readRows(connection, { text: 'SELECT @n', parameters })).rejects.toThrow(/38 digits/);
    expect(await readRows(connection, { text: 'SELECT 1' })).toEqual([[1n]]);
  });
});

describe('the wire form', () => {
  test('of a decimal or of money reads back', () => {
    fc.assert(
      fc.property(fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n), fc.nat(38), (units, scale) => {
        expect(wire.textUnits(wire.decodeDecimal(wire.encodeDecimal(units, 38), scale), scale)).toBe(units);
        const money = BigInt.asIntN(64, units);
        expect(wire.textUnits(wire.decodeMoney(wire.encodeMoney(money)), 4)).toBe(money);
      }),
    );
  });

  test('of a moment reads back with seven digits and its offset', () => {
    const dates = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
    const offsets = fc.constantFrom('+00:00', '+05:45', '-14:00', '-00:30');
    fc.assert(
      fc.property(dates, fc.stringMatching(/^\d{7}$/), offsets, (date, digits, offset) => {
        const local = `${date.toISOString().slice(0, 19).replace('T', ' ')}.${digits}`;
        const texts = {
          date: local.slice(0, 10),
          time: local.slice(11),
          datetime2: local,
          datetimeoffset: `${local} ${offset}`,
        };
        for (const [type, text] of Object.entries(texts)) {
          expect(wire.decodeMoment(wire.encodeMoment(text, type, 7), type, 7)).toBe(text);
        }
      }),
    );
  });
});
