import Database from 'better-sqlite3';
import { strFromU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { EXPORT_FORMATS } from '../../shared/transfer/export-formats';
import { RowBatch } from '../../main/data/seam/row-batch';
import { exported, result } from './exported';

const text = async (...given) => (await exported(...given)).text;
const part = (bytes, path = 'xl/worksheets/sheet1.xml') => strFromU8(unzipSync(bytes)[path]);
const parseXml = (xml) => new SaxesParser().write(xml).close();
const readable = async (format, given) => {
  const output = await exported(format, given);
  return format === 'xlsx' ? part(output.bytes) : output.text;
};

test('CSV keeps NULL, the empty string and the word apart', async () => {
  const rows = [
    [1n, null],
    [2n, ''],
    [3n, 'NULL'],
  ];
  expect(await text('csv', result(['id', 'v'], rows))).toBe('id,v\n1,\n2,""\n3,NULL\n');
});

test('a formula stays text in CSV unless it is to be unaltered, and a negative number stays a number', async () => {
  const given = result(
    ['=a', 'b', 'c:decimal'],
    [
      ['=1+1', -5n, '-5.10'],
      ['\t@x', '-2+3', null],
    ],
  );
  expect(await text('csv', given)).toBe(`'=a,b,c\n'=1+1,-5,-5.10\n"'\t@x",'-2+3,\n`);
  expect(await text('csv', given, { unaltered: true })).toContain('\n=1+1,-5,');
});

test('a formula is a text cell in XLSX, and only what Excel holds exactly is typed', async () => {
  const columns = ['a', 'b', 'c', 'd:decimal', 'e:decimal', 'f:datetime', 'g:datetime', 'h:date'];
  const row = ['=1+1', -5n, 9007199254740993n, '14.00', '922337203685477.5807', '1996-07-04 12:00:00'];
  const { bytes } = await exported('xlsx', result(columns, [[...row, '2025-06-01 10:00:00.1234567', '1753-01-01']]));
  for (const path of Object.keys(unzipSync(bytes))) parseXml(part(bytes, path));
  const found = (pattern) => Array.from(part(bytes).split('<row r="2">')[1].matchAll(pattern), (match) => match[1]);
  expect(found(/<v>(.*?)</g)).toEqual(['-5', '14.00', '35250.5']);
  expect(found(/<t .*?>(.*?)</g)).toEqual([
    '=1+1',
    '9007199254740993',
    '922337203685477.5807',
    '2025-06-01 10:00:00.1234567',
    '1753-01-01',
  ]);
});

test('rows past the limit of a sheet go to another, with a notice', async () => {
  const batches = [...Array(1024).fill(Array(1024).fill([null])), [['last']]];
  const { bytes, notices } = await exported('xlsx', { ...result(['a'], [], 'Big'), batches });
  expect(notices).toEqual([expect.stringContaining('spread over 2 sheets')]);
  expect(part(bytes, 'xl/workbook.xml')).toMatch(/name="Big".*name="Big_2"/);
  expect(part(bytes, 'xl/worksheets/sheet2.xml')).toMatch(/<row r="2"><\/row><row r="3">.*last/);
}, 60_000);

test.each(EXPORT_FORMATS)('%s keeps every digit, every column and all of a long text', async (format) => {
  const row = [null, 9007199254740993n, '123456789012345678.91', '§'.repeat(100_003), '2025-01-01 00:15:00 +05:45'];
  const output = await readable(format, result(['a', 'a', ':decimal', '', 'e:datetimeoffset'], [row]));
  for (const value of [row[1], row[2], row[4]]) expect(output).toContain(String(value));
  expect(output.split('§')).toHaveLength(100_004);
});

test('JSON renames repeated and empty names, and quotes what a float would change', async () => {
  const row = [null, 2n, 9007199254740993n, '19.90', Infinity, Uint8Array.of(1, 171)];
  expect(await text('jsonl', result(['a', 'a', '', ':decimal', 'f', 'b'], [row]))).toBe(
    '{"a":null,"a_2":2,"Column3":"9007199254740993","Column4":19.90,"f":"Infinity","b":"0x01AB"}\n',
  );
  expect(JSON.parse(await text('json', result(['a'], [])))).toEqual([]);
});

test('child rows nest in JSON and XML, and are JSON in CSV', async () => {
  const lines = { name: 'Lines', valueType: 'rows', dataType: '', children: result(['n'], []).columns };
  const given = result(['id', lines], [[1n, RowBatch.of([[7n], [8n]]).bytes]]);
  expect(JSON.parse(await text('json', given))).toEqual([{ id: 1, Lines: [{ n: 7 }, { n: 8 }] }]);
  expect((await text('xml', given)).replace(/\s/g, '')).toContain(
    '<Lines><row><n>7</n></row><row><n>8</n></row></Lines>',
  );
  expect(await text('csv', given)).toContain('1,"[{""n"":7},{""n"":8}]"');
});

test('XML is well formed whatever the names and values', async () => {
  const xml = await text('xml', result(['Unit Price', '1<', '😀'], [['<b>&\r', '\0', null]], '"x"'));
  parseXml(xml);
  expect(xml).toContain('<Unit_x0020_Price>&lt;b&gt;&amp;&#13;</Unit_x0020_Price>');
  expect(xml).toContain('encoding="base64">AA==<');
});

test('INSERT statements give back the same rows', async () => {
  const rows = [
    [9007199254740993n, "it's\n水Ж"],
    [0.1, Buffer.of(0)],
    [null, ''],
  ];
  const database = new Database(':memory:').exec('CREATE TABLE "my ""t""" ("a b", "select")');
  database.exec(await text('insert', result(['a b', 'select'], rows, 'my "t"')));
  expect(database.prepare('SELECT * FROM "my ""t"""').safeIntegers().raw().all()).toEqual(rows);
});

test('Markdown and aligned text show markup and control characters as text', async () => {
  const given = result(
    ['n', 'text'],
    [
      [1n, '<b>|\n\x1b'],
      [22n, null],
      [3n, 'NULL'],
    ],
  );
  expect(await text('markdown', given)).toContain('| 1 | \\<b\\>\\|<br>');
  expect(await text('table', given)).toBe(' n  text\n--  ----------\n 1  <b>|\\n\\x1b\n22  NULL\n 3  "NULL"\n');
});

test('several results are parted by an empty line, or are sheets', async () => {
  const results = [result(['a'], [[1n]]), result(['b'], [])];
  expect(await text('csv', results)).toBe('a\n1\n\nb\n');
  expect(part((await exported('xlsx', results)).bytes, 'xl/workbook.xml')).toMatch(/"Result".*"Result_2"/);
});

test.each(EXPORT_FORMATS)('%s fails with the error of its rows', async (format) => {
  function* batches() {
    yield [[1n]];
    throw new Error('lost');
  }
  await expect(exported(format, { ...result(['a'], []), batches: batches() })).rejects.toThrow('lost');
});
