import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { withChoices } from '../../shared/transfer/import-choices';
import { untidySheets } from './generated-sheets';
import { imported, opened } from './importing';
import { csvOf, sheetOf, workbookBytes } from './workbook-file';

const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 8);
const TIME_LIMIT = 60_000 + numRuns * 5000;
const MOST_QUESTIONS = 12;
const filled = (rows) => rows.flat().filter((cell) => cell !== null);
const size = { files: 0, imports: 0, questions: 0, cells: 0 };

afterAll(() => process.env.ROWGLASS_TEST_RUNS && console.log('Conservation:', size));

const countedIn = (notes) =>
  [...notes.matchAll(/left out: (\d+) cells?/gi)].reduce((sum, [, count]) => sum + Number(count), 0);

/** Each record that is there has its words as they were, and values that differ in the file differ in the table. */
function expectDistinct({ records }, rows) {
  const found = records.flatMap((record) => {
    const row = rows.find((cells) => cells.some((cell) => String(cell) === String(record[0])));
    const values = row && filled([row]).slice(filled([row]).map(String).indexOf(String(record[0])));
    return values ? [record.map((cell) => (cell === null ? null : [cell, values.shift()]))] : [];
  });
  for (const ordinal of records[0].keys()) {
    const pairs = filled([found.map((record) => record[ordinal])]);
    const sources = new Map();
    for (const [cell, value] of pairs) {
      expect(value, `the value of ${cell}`).toBeDefined();
      if (/^\p{L}+$/u.test(cell) && !/^true$/i.test(cell)) expect(value).toBe(cell);
      expect(sources.get(String(value)) ?? cell, `what became ${value}`).toBe(cell);
      sources.set(String(value), cell);
    }
  }
  return found.length;
}

/** Follows every answer to every question, but only the true one where the bytes or the separator are asked about. */
async function expectConserved(sheet, content, truth, choices = {}, depth = 0) {
  const { plan, rows, notes, problem, answers } = await imported(content, choices);
  const context = `with ${JSON.stringify(choices)}`;
  size.imports++;
  // Where hardly a line has a separator, the file is one column, whose cells cannot be counted against the sheet's.
  if (plan.settled.separator === '' && sheet.rows.some(({ length }) => length > 1))
    return expectConserved(sheet, content, truth, { ...choices, separator: truth.separator }, depth);
  expect(problem, context).toBeUndefined();
  if (answers) {
    size.questions++;
    expect(depth, `questions ${context}`).toBeLessThan(MOST_QUESTIONS);
    const known = Object.keys(truth).find((choice) => choice in answers[0]);
    for (const answer of known ? [{ [known]: truth[known] }] : answers)
      await expectConserved(sheet, content, truth, withChoices(choices, answer), depth + 1);
    return;
  }
  const { header, firstLine, headerRows = choices.headerRows ?? 1 } = plan.settled;
  const top = sheet.rows.slice(firstLine - 1).filter(({ length }) => length > 0);
  const isName = (cell) => plan.columns.some(({ source }) => source.includes(String(cell)));
  const named = header ? filled(top.slice(0, headerRows)).filter(isName).length : 0;
  const [all, kept] = [filled(sheet.rows).length, filled(rows).length + countedIn(notes)];
  expect(kept + named, `cells imported, counted or made names ${context}`).toBeGreaterThanOrEqual(all);
  expect(kept, `cells imported or counted ${context}`).toBeLessThanOrEqual(all);
  size.cells += all;
  const count = expectDistinct(sheet, rows);
  const isGuessed = ['firstLine', 'header', 'headerRows', 'skipLast'].every((choice) => !(choice in choices));
  if (isGuessed) expect(count, `records ${context}`).toBe(sheet.records.length);
}

test(
  'every cell of a text file is imported or counted, and different values stay different',
  { timeout: TIME_LIMIT },
  async () => {
    const forms = fc.record({ separator: fc.constantFrom(',', ';', '\t'), isRagged: fc.boolean() });
    const property = fc.asyncProperty(untidySheets, forms, async (sheet, form) => {
      const { encoding } = sheet;
      const content = iconv.encode(csvOf(sheet.rows, form), encoding, { addBOM: encoding === 'utf-16le' });
      size.files++;
      await expectConserved(sheet, content, { encoding, separator: form.separator });
    });
    await fc.assert(property, { numRuns });
  },
);

test(
  'every cell of a sheet is imported or counted, and is kept when the workbook is opened',
  { timeout: TIME_LIMIT },
  async () => {
    const property = fc.asyncProperty(untidySheets, async (sheet) => {
      const content = workbookBytes({ S: sheetOf(sheet.rows) });
      size.files++;
      await expectConserved(sheet, content, {});
      const { tables, notes } = await opened(content);
      const { names, rows } = tables.S;
      const stored = filled(rows).map(String);
      const elsewhere = filled(sheet.rows).filter((cell) => `${names}\n${notes}`.includes(cell));
      expect(stored.length + elsewhere.length).toBeGreaterThanOrEqual(filled(sheet.rows).length);
      for (const cell of filled(sheet.rows).filter((text) => /^\p{L}{2}/u.test(text)))
        expect([...stored, ...elsewhere]).toContain(cell);
      const isNoted = /could be column names or data. It is read as names/.test(notes);
      expect(expectDistinct(sheet, rows)).toBeGreaterThanOrEqual(sheet.records.length - Number(isNoted));
    });
    await fc.assert(property, { numRuns });
  },
);
