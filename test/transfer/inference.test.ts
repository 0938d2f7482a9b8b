import { expect, test } from 'vitest';
import { sqliteFile } from '../support/files';
import { imported, opened } from './importing';
import { csvOf, sheetOf, workbookBytes } from './workbook-file';

const column = (values) => [['id', 'v'], ...values.map((value, index) => [index, value])];
const valuesOf = ({ rows }) => rows.map(([, value]) => value);
const formatted = (format, numbers) =>
  workbookBytes(
    { S: sheetOf(column(numbers)).replace(/<c>(<v>[^<]*<\/v><\/c><\/row>)/g, '<c s="1">$1') },
    { formats: [format] },
  );

test.each([
  [['1.1', '1.2', '1.10'], /“1.10” in line 4, column v, would become the same number as “1.1”/],
  [['1', '1.0'], /same number/],
  [['1e-3', '0.001'], /same number/],
  [['1,234.5', '1234.5'], /same number/],
  [['true', 'TRUE'], /same truth value/],
  [['2024-01-02', '2 Jan 2024'], /same date/],
  [['2024-01-02', '2024-01-02 00:00'], /same date/],
  [['1,2', '3'], /“1,2” in line 2, column v, could be a list/],
  [['5', '2024-01-02'], /mixes a number and a date/],
  [['1', '123456789012345678901234567890'], /more digits/],
])('%j stay text, and a remark says why', async (values, remark) => {
  const result = await imported(csvOf(column(values)));
  expect(valuesOf(result)).toEqual(values);
  expect(result.notes).toMatch(remark);
});

test.each([
  [['1.50', '2.5', '1.50', '0', '0.00'], ',', [1.5, 2.5, 1.5, 0n, 0n]],
  [['1,2', '3'], ';', [1.2, 3n]],
  [['12,50', '13,75'], ',', [12.5, 13.75]],
  [['0,5', '1,2', '3'], ',', [0.5, 1.2, 3n]],
])('%j between “%s” are numbers', async (values, separator, numbers) => {
  expect(valuesOf(await imported(csvOf(column(values), { separator })))).toEqual(numbers);
});

test.each(['(30,2)', '1.10', '21'])('the text %s among numbers stays text in a sheet and in JSON', async (text) => {
  const sheet = workbookBytes({ S: sheetOf(column([20, text])) });
  for (const content of [sheet, JSON.stringify(column([20, text]))]) {
    const result = await imported(content);
    expect(valuesOf(result)).toEqual(['20', text]);
    expect(result.notes).toContain('is stored as text');
  }
  expect(valuesOf((await opened(sheet)).tables.S)).toEqual(['20', text]);
});

test('durations are hours, which sort and add up, and a column of text gets them as shown', async () => {
  const content = formatted('[h]:mm', [0.3125, 1.5, 5]);
  const { tables, notes } = await opened(content);
  expect(valuesOf(tables.S)).toEqual([7.5, 36n, 120n]);
  expect(notes).toContain('durations are counted in hours');
  const target = sqliteFile('CREATE TABLE t (id INTEGER, v TEXT)');
  expect(valuesOf(await imported(content, { target }))).toEqual(['07:30:00', '36:00:00', '120:00:00']);
});

test('durations of less than a day are times, with the offer of hours', async () => {
  const content = formatted('[h]:mm', [0.3125]);
  const result = await imported(content);
  expect(valuesOf(result)).toEqual(['07:30:00']);
  expect(valuesOf(await imported(content, result.plan.notes[0].answers[0].choices))).toEqual([7.5]);
});

test('a formatted code gives its bare number to a column of numbers', async () => {
  const target = sqliteFile('CREATE TABLE t (id INTEGER, v INTEGER)');
  expect(valuesOf(await imported(formatted('00000\\-0000', [12345678]), { target }))).toEqual([12345678n]);
});

test('a column that the chosen spelling cannot read can be kept as text', async () => {
  const content = 'a;b\n1,2;1,000\n';
  const { question, answers } = await imported(content, { decimal: 'point' });
  expect(question).toMatch(/“1,2” in line 2, column a, does not fit the chosen spelling/);
  expect((await imported(content, { decimal: 'point', ...answers[0] })).rows).toEqual([['1,2', 1000n]]);
});

test('taking off the apostrophe before a formula never makes two values one', async () => {
  const content = "id,note\n1,'=a\n2,=a\n";
  const { question, answers } = await imported(content);
  expect(question).toMatch(/“=a” both with and without an apostrophe/);
  expect((await imported(content, answers[0])).rows.map(([, note]) => note)).toEqual(["'=a", '=a']);
});
