import { describe, expect, test } from 'vitest';
import { sqliteFile } from '../support/files';
import { imported, opened } from './importing';
import { csvOf, sheetOf, workbookBytes } from './workbook-file';

const book = (rows, options = {}) => workbookBytes({ S: sheetOf(rows) }, options);
const names = ({ plan }) => plan.columns.map(({ target }) => target).join();
const PEOPLE = [
  ['Name', 'City'],
  ['Ann', 'Paris'],
  ['Bob', 'Rome'],
  ['Cy', 'Oslo'],
];
const STOCK = [
  ['Item', 'Qty', 'Price'],
  ['tea', 1, 2],
  ['jam', 3, 4],
];

describe.each([
  ['a sheet', book],
  ['a saved CSV', csvOf],
  ['a typed CSV', (rows) => csvOf(rows, { isRagged: true })],
])('in %s', (_, write) => {
  test.each([undefined, true])('a remark at the side drops no row, with header: %s', async (header) => {
    const rows = [...PEOPLE, ['Di', 'Bern', null, 'moved in May', 'ask Dan'], ['Ed', 'Riga']];
    const result = await imported(write(rows), { header });
    expect(result.rows.map(([name]) => name)).toEqual(['Ann', 'Bob', 'Cy', 'Di', 'Ed']);
    expect(result.rows[3]).toEqual(['Di', 'Bern', 'moved in May', 'ask Dan']);
    expect(result.notes).toContain('under no heading is kept');
  });

  test('a summary further down drops no row', async () => {
    const summary = [[], [null, null, null, 'Month', 'Total', 'Count', 'Avg'], [null, null, null, 'Jan', 6, 3, 2]];
    const { rows } = await imported(write([['Day', 'Amount'], [1, 1], [2, 2], [3, 3], ...summary]));
    expect(rows.map(([day]) => day)).toEqual([1n, 2n, 3n, null, null]);
  });

  test('a list with a larger summary under its side is no title', async () => {
    const summary = [
      ['Month', 'Total', 'Count', 'Avg'],
      ['Jan', 6, 3, 2],
      ['Feb', 4, 2, 2],
    ].map((row) => [null, null, ...row]);
    const { question } = await imported(write([['Grower'], ['Ann'], [], ...summary]), { separator: ',' });
    expect(question).toMatch(/could be a title or data/);
  });

  test('a title and labelled remarks are counted', async () => {
    const { rows, notes } = await imported(write([['Stock'], ['Made by:', 'Ann'], [], ...STOCK]));
    expect(rows).toHaveLength(2);
    expect(notes).toMatch(/above it is left out: 3 cells in 2 (row|line)s, first “Stock”/);
  });

  test('a table above a wider one is a question', async () => {
    const { rows, answers } = await imported(write([...PEOPLE, [], ...STOCK, ['nut', 5, 6]]));
    expect([rows, answers]).toEqual([undefined, [{ firstLine: 1 }, { firstLine: 6 }]]);
  });

  test('three records of text are a question', async () => {
    const content = write(PEOPLE.slice(1));
    expect((await imported(content)).question).toMatch(/“Ann, Paris”, could be column names or data/);
    expect((await imported(content, { header: false })).rows).toEqual(PEOPLE.slice(1));
  });
});

test.each([
  ['# name,city,country\nAnn,Paris,France\nBob,Rome,Italy\n', '# name,city,country'],
  ['# made by hand\n# name,city\nAnn,Paris\nBob,Rome\n', '# name,city'],
  ['# made by Ann, in May\nname,age\nAnn,5\nBob,6\n', 'name,age'],
  ['Vorname;Ort\nAnn;Paris\nBob;Rom\n', 'Vorname,Ort'],
  ['fruit,grower\nApple,Ann\nPear,Bob\n', 'fruit,grower'],
  ['Who,Reach\nAnn,ann@example.com\nBob,bob@example.com\n', 'Who,Reach'],
  ['Country,Capital\nFrance,Paris\nItaly,Rome\n', 'Country,Capital'],
  [',amount\n0,5\n1,6\n', 'Column1,amount'],
])('the header of %j needs no question', async (content, header) => {
  const result = await imported(content);
  expect([names(result), result.rows?.length]).toEqual([header, 2]);
});

test.each([
  `Ann,Paris,UK\n${['Bob,Rome,Italy', 'Cy,Oslo,Norway', 'Di,Bern,Swiss', 'Ed,Riga,Latvia', 'Flo,Graz,Austria'].join('\n')}`,
  'Ann,Mexico City\nBob,Rome\nCy,Oslo',
  'Ann,n/a\nBob,5\nCy,6',
  'Ann,Y\nBob,TRUE\nCy,FALSE',
  'USA\nFrance\nItaly',
])('the first record of %j is not taken for names', async (content) => {
  expect((await imported(content)).question).toMatch(/names or data/);
});

test('a first row is the header if it is bold, or names the columns of the table', async () => {
  const rows = [
    ['Grower', 'Fruit'],
    ['Ann', 'Apple'],
  ];
  expect((await imported(book(rows))).question).toMatch(/names or data/);
  const bold = sheetOf(rows.slice(0, 1)).replaceAll('<c ', '<c s="1" ') + sheetOf(rows.slice(1));
  expect((await imported(workbookBytes({ S: bold }))).rows).toEqual([rows[1]]);
  const target = sqliteFile('CREATE TABLE t (grower TEXT, fruit TEXT)');
  expect((await imported(`# ${csvOf(rows)}`, { target })).rows).toEqual([rows[1]]);
});

describe('headings over several columns', () => {
  const lower = ['Units', 'Sales', 'Units', 'Sales'];
  const record = ['Ann', 1, 2, 3, 4];

  test.each([
    [book([['Name', 'Q1', null, 'Q2'], [null, ...lower], record], { merges: ['A1:A2', 'B1:C1', 'D1:E1'] })],
    [book([['Sales'], [null, 'Q1', null, 'Q2'], ['Name', ...lower], record], { merges: ['A1:E1', 'B2:C2', 'D2:E2'] })],
    [csvOf([['Name', 'Q1', null, 'Q2'], [null, ...lower], record])],
  ])('are joined with those under them: %$', async (content) => {
    const result = await imported(content);
    expect([names(result), result.rows?.length]).toEqual(['Name,Q1 Units,Q1 Sales,Q2 Units,Q2 Sales', 1]);
  });

  test('do not take in the first record', async () => {
    const rows = [
      ['Name', null, 'City'],
      ['Ann', 'Lee', 'Paris'],
      ['Bob', 'Fox', 'Rome'],
    ];
    expect((await imported(book(rows, { merges: ['A1:B1'] }))).rows).toEqual(rows.slice(1));
  });
});

describe('a table that the sheet defines', () => {
  const caption = ['Report for', 'ACME', 'as of', 'March'];

  test('is what is read, and an opened workbook keeps the rest in its notes', async () => {
    const content = book([caption, [], ...STOCK, ['Total', 4, 6]], { tables: ['ref="A3:C6" totalsRowCount="1"'] });
    const result = await imported(content);
    expect([names(result), result.rows.length]).toEqual(['Item,Qty,Price', 2]);
    expect(result.notes).toMatch(/Table1.*left out: 7 cells in 2 rows/);
    expect((await imported(content, { skipLast: 1 })).rows).toEqual(result.rows);
    const { tables, notes } = await opened(content);
    expect(tables.S.rows).toEqual(result.rows);
    expect(notes).toContain('Row 6, outside the table: Total, 4, 6');
  });

  test('takes in the rows that were typed under it', async () => {
    expect((await imported(book([...STOCK, ['nut', 5, 6]], { tables: ['ref="A1:C3"'] }))).rows).toHaveLength(3);
  });

  test('is asked for among several, and each opens as a table beside the whole sheet', async () => {
    const content = book([...STOCK, [], ...PEOPLE], { tables: ['ref="A1:C3"', 'ref="A5:B8"'] });
    expect((await imported(content)).answers).toEqual([{ range: 'A1:C3' }, { range: 'A5:B8' }, { range: 'all' }]);
    expect((await imported(content, { range: 'a5:b8' })).rows).toEqual(PEOPLE.slice(1));
    expect((await imported(content, { range: 'A5' })).problem).toMatch(/is no range/);
    const { tables } = await opened(content);
    expect(Object.entries(tables).map(([name, { rows }]) => `${name} ${rows.length}`)).toEqual([
      'S 6',
      'Table1 2',
      'Table2 3',
    ]);
  });
});
