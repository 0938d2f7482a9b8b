import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DelimitedParser } from '../../main/system/text-formats/delimited-parser';
import { JsonParser } from '../../main/system/text-formats/json-parser';
import { parseText } from '../../main/system/text-formats/parse-text';
import { sqliteFile } from '../support/files';
import { awkwardText } from './awkward';
import { exported, result } from './exported';
import { imported } from './importing';

const nullable = (values) => fc.option(values, { freq: 6 });
const moment = fc
  .date({ min: new Date('0001-01-01Z'), max: new Date('9999-12-31Z'), noInvalidDate: true })
  .map((date) => date.toISOString());
const COLUMNS = [
  ['text', 'TEXT', awkwardText],
  ['integer', 'INTEGER', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['float', 'REAL', fc.double({ noNaN: true }).map((number) => number + 0)],
  ['decimal', 'DECIMAL_TEXT', fc.bigInt(0n, 10n ** 30n).map((units) => `${units}.91`)],
  ['date', 'DATE', moment.map((text) => text.slice(0, 10))],
  ['datetime', 'DATETIME', moment.map((text) => `${text.slice(0, 10)} ${text.slice(11, 22)}1`)],
  [
    'datetimeoffset',
    'DATETIMEOFFSET',
    fc.constantFrom('2025-01-01 00:15:00 +05:45', '2025-06-01 10:00:00.1234567 -08:00'),
  ],
  ['binary', 'BLOB', fc.uint8Array().map((bytes) => Buffer.from(bytes))],
];
const FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'xlsx'];
const numbered = (rows) => rows.map((row, index) => [BigInt(index), ...row]);
const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 10);

test.each(FORMATS)('awkward values pass through %s into a table of their types', async (format) => {
  const columns = ['id:integer', ...COLUMNS.map(([type]) => `a ${type}:${type}`)];
  const definition = `CREATE TABLE t (id INTEGER, ${COLUMNS.map(([type, declared]) => `"a ${type}" ${declared}`)})`;
  const tables = fc.array(fc.tuple(...COLUMNS.map(([, , values]) => nullable(values))), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  const property = fc.asyncProperty(tables.map(numbered), async (rows) => {
    const { bytes } = await exported(format, result(columns, rows));
    const back = await imported(bytes, { name: `t.${format}`, target: sqliteFile(definition) });
    expect(back).toMatchObject({ question: undefined, problem: undefined, rows });
  });
  await fc.assert(property, { numRuns });
});

test.each(FORMATS)('awkward text passes through %s into a new table', async (format) => {
  const tables = fc.array(fc.tuple(nullable(awkwardText), nullable(awkwardText)), { maxLength: 30, size: 'max' });
  const property = fc.asyncProperty(tables, async (some) => {
    const rows = numbered([['word', '007'], ...some]);
    const { bytes } = await exported(format, result(['id:integer', 'a "b", c:text', '=d:text'], rows));
    expect(await imported(bytes, { name: `t.${format}` })).toMatchObject({
      columns: 'id:integer a "b", c:text =d:text',
      rows,
    });
  });
  await fc.assert(property, { numRuns });
});

test('where a file is cut into pieces makes no difference', async () => {
  const csv = () => new DelimitedParser({ separator: ',', quote: 'double', trim: false, unaltered: false });
  const json = () => new JsonParser({ inArray: true, isGrid: false }, new Map());
  const read = async (pieces, parser) => (await Array.fromAsync(parseText(pieces, parser))).flat();
  const rows = fc.array(fc.tuple(nullable(awkwardText), fc.bigInt(0n, 999n)));
  const ends = fc.constantFrom('\n', '\r\n', '\r', '\r\r\n');
  const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 9 }), ends, async (table, size, end) => {
    for (const [format, parser] of Object.entries({ csv, json })) {
      const text = (await exported(format, result(['a', 'b'], table))).text.replaceAll('\n', end);
      const whole = await read([text], parser());
      expect(whole).toHaveLength(table.length + Number(format === 'csv'));
      expect(await read(text.match(new RegExp(`[^]{1,${size}}`, 'g')), parser())).toEqual(whole);
    }
  });
  await fc.assert(property);
});
