import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withoutSheetMarks } from '../../main/data/providers/excel/sheet-names';
import { resolveTarget } from '../../main/data/providers/registry';
import { textOf } from '../../main/features/connections/target-text';
import { connect } from '../postgres/session';
import { backEnd } from '../support/back-end';
import { scratchFolder } from '../support/files';
import { fileWith, sheetOf, workbookBytes } from '../transfer/workbook-file';

const ACE = 'Provider=Microsoft.ACE.OLEDB.12.0';
const PRICES = sheetOf([
  ['Name', 'Price$'],
  ['Tea', 4.5],
  ['Jam', 10],
]);
const workbook = (sheets, options) => fileWith(workbookBytes(sheets, options), 'book.xlsx');
const notesOf = async ({ rows }) => (await rows('SELECT * FROM [Rowglass notes]')).map((note) => note.join(': '));

describe('a target', () => {
  test.each([
    ['/d/a.XLSX', undefined],
    [`${ACE};Data Source=/d/a.xlsx;Extended Properties="Excel 12.0 Xml;HDR=YES;IMEX=1"`, 'true'],
    [`${ACE};Data Source=/d/a.xlsm;Extended Properties='Excel 12.0 Macro; HDR=NO;'`, 'false'],
    [`${ACE};Data Source=/d/a.xlsx;Extended Properties=Excel 12.0;HDR=No`, 'false'],
    [`${ACE};Data Source=/d/a.xlsx`, 'true'],
    ['Provider=Microsoft.Jet.OLEDB.4.0;Data Source=/d/a.tmp;Extended Properties="HDR=No;Excel 8.0"', 'false'],
    ['Driver={Microsoft Excel Driver (*.xls, *.xlsx, *.xlsm, *.xlsb)};DBQ=/d/a.xlsx;FirstRowHasNames=0', 'false'],
  ])('%s is read-only Excel', (text, header) => {
    const target = resolveTarget(text);
    expect(target).toMatchObject({ provider: 'excel', title: 'a', readOnly: true });
    expect(target.settings.header).toBe(header);
    expect(resolveTarget(textOf(target))).toEqual(target);
  });

  test('a header setting that is neither yes nor no is refused', () => {
    const text = `${ACE};Data Source=/d/a.xlsx;Extended Properties="Excel 12.0;HDR=Maybe"`;
    expect(() => resolveTarget(text)).toThrow(/HDR cannot be “Maybe”/);
  });

  test.each([
    [() => join(scratchFolder(), 'a.xlsx'), /a.xlsx does not exist/],
    [() => fileWith('id,name', 'a.xlsx'), /is no Excel workbook/],
    [() => fileWith(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'a.xls'), /Save it from Excel as .xlsx/],
    [() => workbook({ Sheet1: '' }), /only empty sheets/],
    [() => workbook({ Sheet1: '<row><c>' }), /is damaged/],
  ])('a file that cannot be opened says why: %$', (file, message) => expect(connect(file())).rejects.toThrow(message));
});

test('each sheet with data is a table, and the file is left as it was', async () => {
  const path = workbook({ Prices: PRICES, Empty: '', sqlite_stat: PRICES, Cost$: PRICES });
  const before = readFileSync(path);
  const { call, open } = backEnd();
  const { handle: database, source, ...info } = await open(path);
  expect(info).toMatchObject({ readOnly: true, isCopy: true, engine: { name: 'Excel' } });
  const names = (await call('database.objects', { database })).map(({ name }) => name);
  expect(names.sort()).toEqual(['Cost$', 'Prices', '_sqlite_stat']);
  const { rows } = await call('rows.page', { query: { source: source('Cost$') }, offset: 0, count: 9 });
  expect(rows.map(({ cells }) => cells[0])).toEqual(['Tea', 'Jam']);
  expect([readFileSync(path), readdirSync(dirname(path))]).toEqual([before, ['book.xlsx']]);
});

test('amounts, dates, truth values and codes stay exact', async () => {
  const row = (amount, day, moment, flag, code, wide) =>
    `<row><c><v>${amount}</v></c><c s="1"><v>${day}</v></c><c s="2"><v>${moment}</v></c><c t="b"><v>${flag}</v></c>` +
    `<c t="inlineStr"><is><t>${code}</t></is></c><c t="inlineStr"><is><t>${wide}</t></is></c></row>`;
  const sheet =
    sheetOf([['Amount', 'Day', 'Moment', 'Paid', 'Code', 'Key']]) +
    row('19.989999999999998', 45725, '45725.104166666664', 1, '007', '9007199254740993') +
    row('-0.1', 1, '45658.999988425923', 0, '010', '9007199254740992');
  const { results } = await connect(workbook({ Bills: sheet }, { formats: [14, 22] }));
  const [{ columns, rows }] = await results('SELECT * FROM Bills');
  expect(columns.map(({ valueType }) => valueType)).toEqual(['decimal', 'date', 'datetime', 'boolean', 'text', 'text']);
  expect(rows).toEqual([
    [19.99, '2025-03-09', '2025-03-09 02:30:00', 1n, '007', '9007199254740993'],
    [-0.1, '1900-01-01', '2025-01-01 23:59:59', 0n, '010', '9007199254740992'],
  ]);
});

test("SQL takes Jet's names for sheets, ignores case in text, and cannot write", async () => {
  const { rows, scalar } = await connect(workbook({ Prices: PRICES, 'Old prices': PRICES }));
  const joined =
    "SELECT [Prices$].[Price$] FROM [Prices$], ['Old prices$'] o WHERE o.Name = 'JAM' AND o.[Price$] = [Prices$].[Price$]";
  expect(await scalar(joined)).toBe(10n);
  await expect(rows('DELETE FROM [Prices$]')).rejects.toThrow(/only reads Excel files. Choose Save as SQLite/);
});

test("a `$` in a string, a comment or a column's name is left alone", () => {
  const sql = "SELECT [a$], '[b$]' /* FROM [c$] */ FROM t JOIN u ON [d$] = 1 ORDER BY [e$]";
  expect(withoutSheetMarks(sql)).toBe(sql);
});

test('HDR says whether the first row names the columns', async () => {
  const years = sheetOf([
    [2024, 2025],
    [1, 2],
  ]);
  const path = workbook({ Years: years });
  const read = async (target) => {
    const [{ columns, rows }] = await (await connect(target)).results('SELECT * FROM Years');
    return [columns.map(({ name }) => name).join(), rows.length];
  };
  const withHeader = (answer) => `${ACE};Data Source=${path};Extended Properties="Excel 12.0 Xml;HDR=${answer}"`;
  expect(await read(withHeader('Yes'))).toEqual(['2024,2025', 1]);
  expect(await read(withHeader('No'))).toEqual(['F1,F2', 2]);
  expect(await read(path)).toEqual(['Column1,Column2', 2]);
  expect(await notesOf(await connect(path))).toEqual([expect.stringMatching(/read as data.*HDR=Yes/)]);
});

test('what is left out or in doubt is noted, and a damaged sheet fails alone', async () => {
  const report = sheetOf([['Sales report'], [], ['Who', 'When', 'Sum'], ['Ann', '01/02/2025', 1], ['Total', null, 1]]);
  const session = await connect(workbook({ Report: report, Broken: `${PRICES}<row><c>` }));
  expect(await session.rows('SELECT * FROM Report')).toEqual([
    ['Ann', '01/02/2025', 1n],
    ['Total', null, 1n],
  ]);
  expect(await notesOf(session)).toEqual([
    expect.stringMatching(/^Report: Row 5.*total.*It is kept/),
    expect.stringMatching(/^Report: .*01\/02\/2025.*That column is text/),
    expect.stringMatching(/^Report: The table starts at row 3.*Sales report/),
    expect.stringMatching(/^Broken: Left out/),
  ]);
});
