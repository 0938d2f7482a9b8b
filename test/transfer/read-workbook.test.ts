import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FileTable } from '../../main/system/file-tables/file-table';
import { Workbook } from '../../main/system/workbooks/read-workbook';
import { exported, result } from './exported';
import { imported, opened } from './importing';
import { fileWith, sheetOf, workbookBytes } from './workbook-file';

async function read(bytes, choices = {}) {
  using workbook = await Workbook.open(fileWith(bytes, 'book.xlsx'));
  const table = await FileTable.survey(workbook.source(workbook.sheets[0].name), choices);
  const rows = (await Array.fromAsync(table.values())).flat();
  const columns = table.columns.map(({ column }) => `${column.name}:${column.valueType}`);
  return { columns, rows, notes: table.notes.map(({ text }) => text) };
}

const readCell = async (cell, options = {}) =>
  (await read(workbookBytes({ Sheet1: `<row>${cell}</row>` }, options), { header: false })).rows[0][0];

test.each([
  ['0.10000000000000001', 'General', '0.1'],
  ['0.30000000000000004', 'General', 0.30000000000000004],
  ['9007199254740993', '0', 9007199254740993n],
  ['1.5E-7', '0.00E+00', 1.5e-7],
  ['19.989999999999998', '#,##0.00 "days";[Red]-#,##0.00\\ \\m', '19.99'],
  ['1067', '00000', '01067'],
  ['45657', 14, '2024-12-31'],
  ['45657.75', '[$-407]dd.mm.yyyy', '2024-12-31 18:00:00'],
  ['45657.999999988424', 22, '2024-12-31 23:59:59.999'],
  ['0.5', 'h:mm AM/PM', '12:00:00'],
  ['1.5', '[h]:mm', 36n],
  ['-0.0625', '[h]:mm', '-1.5'],
  ['1.25', 'h:mm', 30n],
  ['45657.5', 'h:mm', '2024-12-31 12:00:00'],
  ['60', 14, 60n],
  ['12345678', '00000\\-0000', '01234-5678'],
  ['1234', '[&lt;=99999]00000;00000\\-0000', '01234'],
  ['5551234', '[&lt;=9999999]###\\-####;\\(###\\)\\ ###\\-####', '555-1234'],
  ['2125551234', '[&lt;=9999999]###\\-####;\\(###\\)\\ ###\\-####', '(212) 555-1234'],
  ['123456789', '0#" "##" "##" "##" "##', '01 23 45 67 89'],
  ['42', '"P-"0000', 'P-0042'],
  ['123456', '[$-409]0000', '123456'],
  ['1234567', '#\\ ###\\ ##0', 1234567n],
  ['5', '0 "kg"', 5n],
  ['5', '"$"0_);\\("$"0\\)', 5n],
  ['5', '00.0', 5n],
])('the number %s in the format %s', async (stored, format, value) => {
  expect(await readCell(`<c s="1"><v>${stored}</v></c>`, { formats: [format] })).toBe(value);
});

test('dates of a workbook that counts from 1904', async () => {
  expect(await readCell('<c s="1"><v>1</v></c>', { formats: [14], properties: 'date1904="1"' })).toBe('1904-01-02');
});

test('rich text is joined, without its pronunciation guide', async () => {
  const strings = ['<r><t>a_x000D_ </t></r><r><t>水</t></r><rPh><t>みず</t></rPh>'];
  expect(await readCell('<c t="s"><v>0</v></c>', { strings })).toBe('a\r 水');
});

test.each([
  '<v>A-17</v><is><t>A-17</t></is>',
  '<is><r><rPr><b/></rPr><t>A-</t></r><r><t>17</t></r><rPh><t>えー</t></rPh></is><v>0</v>',
  '<v>A-17</v>',
])('the inline text %s is read once', async (content) => {
  expect(await readCell(`<c t="inlineStr">${content}</c>`)).toBe('A-17');
});

test('a formula gives its saved value, and one without is reported', async () => {
  const row =
    '<row r="2"><c r="A2"><f>1+1</f><v>2</v></c><c r="B2"><f>A2</f></c><c r="C2" t="e"><v>#DIV/0!</v></c></row>';
  const { rows, notes } = await read(workbookBytes({ Sheet1: sheetOf([['a', 'b', 'c']]) + row }));
  expect(rows).toEqual([[2n, null, '#DIV/0!']]);
  expect(notes).toEqual([expect.stringContaining('B2')]);
});

test('a title, empty rows and an empty first column are left out, and digits stored as text stay text', async () => {
  const sheet = sheetOf([['Stock report'], [], [null, 'id', 'code'], [null, 1, '12'], [], [null, 2, '13']]);
  expect(await read(workbookBytes({ Sheet1: sheet }))).toMatchObject({
    columns: ['id:integer', 'code:text'],
    rows: [
      [1n, '12'],
      [2n, '13'],
    ],
  });
});

test('a text that an export spread over several cells is whole again', async () => {
  const rows = [['x😀'.repeat(33_334), 1n]];
  expect((await read((await exported('xlsx', result(['long', 'n'], rows))).bytes)).rows).toEqual(rows);
});

test('damage, an old workbook and other files are named', async () => {
  const bytes = workbookBytes({ Sheet1: sheetOf([['a'], [12345]]) });
  await expect(read(bytes.subarray(0, 300))).rejects.toThrow(/damaged or is no Excel workbook/);
  await expect(read(Buffer.from(bytes.toString('latin1').replace('12345', '12346'), 'latin1'))).rejects.toThrow(
    /checksum/,
  );
  await expect(read(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).rejects.toThrow(/old .xls workbook or has a password/);
});

const zipOf = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), { level: 0 });

function compoundFile(stream) {
  const bytes = Buffer.alloc(1024);
  bytes.write('d0cf11e0a1b11ae1', 'hex');
  bytes.writeUInt16LE(9, 30);
  bytes.write(stream, 512 + 128, 'utf16le');
  return bytes;
}

test.each([
  [
    'a.ods',
    zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }),
    /OpenDocument spreadsheet.*as .xlsx/,
  ],
  ['a.fods', '<?xml version="1.0"?><office:document/>', /OpenDocument spreadsheet/],
  ['a.xlsb', zipOf({ '_rels/.rels': '', 'xl/workbook.bin': '' }), /binary .xlsb workbook.*as .xlsx/],
  ['a.numbers', zipOf({ 'Index/Document.iwa': '' }), /Apple Numbers.*Export it/],
  ['a.xls', compoundFile('Workbook'), /is an old .xls workbook, .*as .xlsx/],
  ['a.xls', '<html><table></table></html>', /is a web page.*Open it in Excel/],
  ['a.xlsx', compoundFile('EncryptedPackage'), /with a password.*Remove the password/],
  ['a.xlsx', zipOf({ 'a.csv': 'id' }), /ZIP archive.*Unpack it/],
])('%s in another format is named, whether imported or opened: %$', async (name, content, message) => {
  expect((await imported(content, { name })).problem).toMatch(message);
  await expect(opened(content, name)).rejects.toThrow(message);
});
