import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { imported } from './importing';
import { sheetOf, workbookBytes } from './workbook-file';

const TEXT = 'id,name,price,since\n1,Zoë,1234.5,2024-01-02\n2,Ann,-7.25,2024-03-25\n3,Bob,0.5,2023-12-11\n';
const ROWS = [
  [1n, 'Zoë', 1234.5, '2024-01-02'],
  [2n, 'Ann', -7.25, '2024-03-25'],
  [3n, 'Bob', 0.5, '2023-12-11'],
];
const dates = (spelling) => TEXT.replace(/(\d{4})-(\d\d)-(\d\d)/g, spelling);
const semicolons = TEXT.replaceAll(',', ';');
const objects = ROWS.map(([id, name, price, since]) => ({ id: Number(id), name, price, since }));

test.each([
  ['a byte-order mark', `\uFEFF${TEXT}`],
  ['UTF-16 with tabs', iconv.encode(`\uFEFF${TEXT.replaceAll(',', '\t')}`, 'utf-16le')],
  ['Windows-1252', iconv.encode(TEXT, 'windows-1252')],
  ['CRLF without a last one', TEXT.trim().replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['semicolons, decimal commas and thousands', semicolons.replaceAll('.', ',').replace('1234', '1.234')],
  ['a declared separator', `sep=|\n${TEXT.replaceAll(',', '|')}`],
  ['a title and remarks', `Prices, spring\nMade by,Ann\n\n${TEXT}`],
  ['a title as a spreadsheet saves it', `Prices,,,\n,,,\n${TEXT}`],
  ['empty rows', TEXT.replace('\n2', '\n\n,,,\n  \n2') + '\n\n'],
  ['a repeated header', TEXT.replace('\n2', '\nid,name,price,since\n2')],
  ['spaces after separators', TEXT.replaceAll(',', ', ')],
  ['a separator at each end', TEXT.replaceAll('\n', ',\n')],
  ['quotes everywhere', TEXT.replace(/[^,\n]+/g, '"$&"')],
  ['an accountant’s numbers', TEXT.replace('-7.25', '(7.25)').replace('1234.5', '"1,234.5"')],
  ['the day first', dates('$3/$2/$1')],
  ['the month first', dates('$2/$3/$1')],
  ['names of months', TEXT.replace('2024-01-02', '2-Jan-2024').replace('2024-03-25', '"March 25, 2024"')],
  ['JSON', JSON.stringify(objects, null, 2)],
  ['JSON inside an object', JSON.stringify({ page: { of: [1] }, data: objects, more: false })],
  ['JSON arrays', JSON.stringify([Object.keys(objects[0]), ...objects.map(Object.values)])],
  ['JSON Lines', objects.map((object) => JSON.stringify(object)).join('\r\n\r\n')],
])('the same table with %s', async (_, content) => {
  expect(await imported(content)).toMatchObject({
    columns: 'id:integer name:text price:decimal since:date',
    rows: ROWS,
  });
});

test('NULL, the empty string and the word stay three things', async () => {
  const rows = [
    [1n, null],
    [2n, ''],
    [3n, 'NULL'],
  ];
  expect((await imported('id,v\n1,\n2,""\n3,NULL\n')).rows).toEqual(rows);
  expect((await imported('1,\n2,""\n3,NULL\n', { header: false })).rows).toEqual(rows);
  expect((await imported('v\n\n""\nNULL\n')).rows).toEqual([[null], [''], ['NULL']]);
});

test.each([
  ['007', '12'],
  ['12345678901234567890123', '1'],
  ['+4930123', '4930124'],
  ['12E3', '15'],
  ['192.168.100.200', '10.100.100.100'],
  ['1.2.10', '1.3.11'],
  ['$5.00', '$7.50'],
  ['1.5', '2,5'],
  ['13/01/2024', '01/13/2024'],
  ['2024-02-30', '2024-02-28'],
  ['2024-01-01 10:00:00Z', '2024-01-01 10:00:00'],
  ['12:30', '1:05'],
  ['0x41', '0x42'],
])('%s beside %s stays text', async (one, other) => {
  expect((await imported(`id;v\n1;${one}\n2;${other}\n`)).rows).toEqual([
    [1n, one],
    [2n, other],
  ]);
});

test('long numbers keep every digit, also in JSON', async () => {
  const rows = [[9007199254740993n, '123456789012345678.91', 0.30000000000000004]];
  expect((await imported('a,b,c\n9007199254740993,123456789012345678.91,0.30000000000000004')).rows).toEqual(rows);
  expect((await imported('[{"a":9007199254740993,"b":123456789012345678.91,"c":0.30000000000000004}]')).rows).toEqual(
    rows,
  );
});

test('a value far down decides its column’s type, and is named', async () => {
  const { columns, notes } = await imported(`id,n\n${'1,5\n'.repeat(40_000)}2,n/a\n`);
  expect(columns).toBe('id:integer n:text');
  expect(notes).toContain('“n/a” in line 40,002, column n, is no number');
});

test('JSON gains columns as it goes, and keeps nested values', async () => {
  const { rows } = await imported('{"a":"1"}\n{"b":{"c":[1.10]},"a":"2"}\n', { name: 'data.jsonl' });
  expect(rows).toEqual([
    ['1', null],
    ['2', '{"c":[1.10]}'],
  ]);
});

describe('an ambiguous file imports nothing until it is told', () => {
  test.each([
    ['id,d\n1,01/02/2024\n', /“01\/02\/2024” in line 2, column d, .* day/, { dateOrder: 'mdy' }, [1n, '2024-01-02']],
    ['id,d\n1,2-Jan-31\n', /without its century/, { firstYear: 1930 }, [1n, '1931-01-02']],
    ['id;n\n1;1.234\n', /decimals or thousands/, { decimal: 'comma' }, [1n, 1234n]],
    ['id,n\n1,"1,234"\n', /decimals or thousands/, { decimal: 'point' }, [1n, 1234n]],
    ['1,a\n2,b\n', /column names or data/, { header: false }, [1n, 'a']],
    ['id,n\n,kg\n1,5\n2,6\n', /second row of the header/, { headerRows: 2 }, [1n, 5n]],
    ['id,n\n1,5\nTotal,5\n', /Line 3, .* total/, { skipLast: 1 }, [1n, 5n]],
    ['id,n,m\n1,5\n2,6,7\n', /Line 2, .* 2 fields where the table has 3/, { shortRows: true }, [1n, 5n, null]],
    ['a,b\n3,4,5\n6,7\n', /Line 2, .* 3 fields where the table has 2/, { longRows: true }, [3n, 4n, 5n]],
    ['name\nSmith, Ann\nDoe, Jo\n', /what separates/, { separator: '' }, ['Smith, Ann']],
    [iconv.encode('id,n\n1,Привет\n', 'windows-1251'), /code page/, { encoding: 'windows-1251' }, [1n, 'Привет']],
    [workbookBytes({ A: sheetOf([['n'], [1]]), B: sheetOf([['n'], [2]]) }), /2 sheets/, { sheet: 'B' }, [2n]],
  ])('case %#', async (content, question, answer, row) => {
    const first = await imported(content);
    expect(first).toMatchObject({ rows: undefined, question: expect.stringMatching(question) });
    expect(first.answers).toContainEqual(answer);
    expect((await imported(content, answer)).rows[0]).toEqual(row);
  });
});

test.each([
  ['a,b\n"x\ny",2\n3,"open\n', /Line 4 opens a quote that is never closed/],
  ['a,b\n1,"say \\"hi\\""\n', /Line 2 has text after a closing quote/],
  ['[{"a":1},\n{"a":', /Line 2 .* cut off/],
  ['[{"a":1},\n{"a":2,}]', /Line 2 is not valid JSON/],
  ['[{"a":1,"a":2}]', /names “a” twice/],
  ['', /no rows/],
  ['PAR1\0\0\x15\0\0\x04', /not a text file/],
])('the damaged file %j is refused', async (content, problem) => {
  expect(await imported(content)).toMatchObject({ rows: undefined, problem: expect.stringMatching(problem) });
});

test.each([
  ['a longer count', '1234567890', 1234567890n],
  ['a negative number', '-7', -7n],
  ['a fraction', '1.5', 1.5],
  ['a code as short as they are', '007', '007'],
  ['a word as short as they are', '1x', '1x'],
])('%s after many counts keeps its value', async (_, text, value) => {
  const { rows } = await imported(`id,n\n${'1,999999999\n2,0\n'.repeat(10)}3,${text}\n`);
  expect([String(rows[0][1]), String(rows[1][1]), rows.at(-1)[1]]).toEqual(['999999999', '0', value]);
});
