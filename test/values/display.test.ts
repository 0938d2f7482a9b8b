import { expect, test } from 'vitest';
import { defaultFormat, formatsOf } from '../../shared/views/default-format';
import { defaultLabelColumns } from '../../shared/views/label-columns';
import { cellText, valueTip, wholeText } from '../../renderer/workspace/records/cells/cell-text';
import { toClipboardForms } from '../../renderer/workspace/records/cells/clipboard-forms';

test.each([
  [14n, { format: 'currency' }, '14.00'],
  ['922337203685477.5807', { format: 'currency', currency: '$' }, '$922,337,203,685,477.58'],
  ['922337203685477.5807', { format: 'currency', places: 4 }, '922337203685477.5807'],
  [222.29999999999998, { format: 'currency' }, '222.30'],
  [1.005, { format: 'currency' }, '1.01'],
  ['-2.665', { format: 'currency' }, '-2.67'],
  ['-0.004', { format: 'currency' }, '0.00'],
  [1e-30, { format: 'currency' }, '0.00'],
  ['1234.5000', { format: 'number', places: 0, scale: 4 }, '1,235'],
  [0.07125, { format: 'percent', places: 2 }, '7.13%'],
  [0.07125, { format: 'plain', places: 2 }, '0.07125'],
  ['-9.8', { format: 'currency', currency: '€' }, '-€9.80'],
  ['123456789012345678.91', { format: 'number' }, '123,456,789,012,345,678.91'],
  [0.07, { format: 'percent' }, '7%'],
  [1e300, { format: 'number' }, '1e+300'],
  ['1996-07-04 00:00:00', { format: 'date', valueType: 'datetime' }, '1996-07-04'],
  ['1996-07-04 00:00:01', { format: 'date', valueType: 'datetime' }, '1996-07-04 00:00:01'],
])('a format rounds in decimal, half away from zero: %s as %j', (cell, column, text) => {
  expect(cellText(cell, { valueType: 'decimal', ...column })).toBe(text);
});

test.each([
  [1.005, { format: 'currency', currency: '$' }, '1.005', '1.005'],
  [14n, { format: 'currency', currency: '$' }, '14.00', '14'],
  ['1234.5678', { format: 'number', places: 1 }, '1234.5678', '1234.5678'],
  [0.07125, { format: 'percent', places: 0 }, '0.07125', '0.07125'],
])('the editor and the tooltip have every digit of %s as %j', (cell, looks, edited, tip) => {
  const column = { valueType: 'decimal', ...looks };
  expect([wholeText(cell, column), valueTip(cell, column)]).toEqual([edited, tip]);
});

test.each([
  ['unitprice*Quantity*(1-Discount)', 'currency'],
  ['round([UnitPrice] / Quantity, 3)', 'currency'],
  ['(UnitPrice - 1) / "UnitPrice"', 'plain'],
  ['Quantity * OldUnitPrices', 'plain'],
])('the computed column %s is shown as %s', (sql, format) => {
  const columns = ['UnitPrice', 'Quantity', 'Computed'].map((name) => ({ name, dataType: '', valueType: 'decimal' }));
  columns[2].computed = { formula: { kind: 'expression', sql } };
  expect(formatsOf(columns, { columns: [] }, [])).toEqual(['currency', 'plain', format]);
});

test.each([
  ['TotalMass', 'float', [0.5, 0.0004], 'plain'],
  ['UnitPrice', 'decimal', [], 'currency'],
  ['Discount', 'float', [], 'plain'],
  ['TotalItems', 'integer', [], 'plain'],
  ['Shipped', 'datetime', ['1996-07-04 00:00:00.000', null], 'date'],
  ['Shipped', 'datetime', ['1996-07-04 00:00:00', '1996-07-04 08:00:00'], 'plain'],
])('%s of type %s with %j is shown as %s', (name, valueType, sample, format) => {
  expect(defaultFormat({ name, valueType, dataType: '' }, sample)).toBe(format);
});

test.each([
  ['Employees', ['LastName', 'FirstName', 'Title'], ['FirstName', 'LastName']],
  ['authors', ['au_lname', 'au_fname', 'phone'], ['au_fname', 'au_lname']],
  ['Customers', ['ContactName', 'CompanyName'], ['CompanyName']],
  ['Categories', ['Description', 'CategoryName'], ['CategoryName']],
  ['album', ['artist_name', 'title'], ['title']],
  ['Orders', ['ShipName', 'ShipCity', 'ShipCountry'], []],
])('rows of %s are named well', (name, texts, label) => {
  const columns = texts.map((text) => ({ name: text, valueType: 'text' }));
  expect(defaultLabelColumns({ name, columns, primaryKey: [] })).toEqual(label);
});

test('copied text stays text in a spreadsheet, and so do numbers that it would shorten', () => {
  const columns = ['text', 'integer', 'integer', 'text'].map((valueType) => ({ valueType }));
  const { plain, html } = toClipboardForms([['=1+1', -5n, 9007199254740993n, 'a\t<b>']], columns);
  expect(plain).toBe('=1+1\t-5\t9007199254740993\t"a\t<b>"');
  const cells = [...html.matchAll(/<td([^>]*)>([^<]*)/g)].map(([, marks, text]) => [text, marks.includes('@')]);
  expect(cells).toEqual([
    ['=1+1', true],
    ['-5', false],
    ['9007199254740993', true],
    ['a\t&#60;b&#62;', true],
  ]);
});
