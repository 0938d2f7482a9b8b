import { misuse } from '../../../../shared/errors';
import type { ColumnDesign } from '../../../../shared/table-design';
import type { ImportChoices, Remark } from '../../../../shared/transfer/import-choices';
import type { Column } from '../../../../shared/values/value';
import { rangeOf } from '../../../system/file-tables/cell-references';
import { FileTable } from '../../../system/file-tables/file-table';
import { WHOLE_SHEET } from '../../../system/file-tables/layout-remarks';
import { type RowSource, quoted, textOfRow } from '../../../system/file-tables/row-source';
import { Workbook } from '../../../system/workbooks/read-workbook';
import type { Target } from '../../targets/target';
import { checkFile } from '../copied/target';
import { WorkingCopy, allowedName } from '../copied/working-copy';
import { storedValue } from '../sqlite/sql/values';
import { writing } from '../sqlite/writing';

/** A file is left to detection. With `HDR=No` nothing is taken for a title either. */
function choicesFor(header: string | undefined): ImportChoices {
  if (header === undefined) return {};
  return header === 'true' ? { header: true } : { header: false, firstLine: 1 };
}

/** Excel and Jet compare text without regard to case. */
function columnDesign({ name, dataType, valueType }: Column): ColumnDesign {
  return { name, type: dataType, ...(valueType === 'text' && { collation: 'NOCASE' }) };
}

function concerns({ answers }: Remark, choice: keyof ImportChoices): boolean {
  return answers.some(({ choices }) => choice in choices);
}

/** An import would ask. Here nothing is guessed and nothing is dropped, and a note says what was done. */
function outcomeOf(question: Remark, table: FileTable): string {
  const { text } = question;
  if (concerns(question, 'skipLast')) return `${text} It is kept, and counts in sums.`;
  if (concerns(question, 'headerRows')) return `${text} It is kept as a row.`;
  if (concerns(question, 'firstLine')) return `${text} Both are kept, in one table.`;
  if (!concerns(question, 'header')) return `${text} That column is text.`;
  const [taken, remedy] = table.layout.start.header ? ['names', 'No'] : ['data', 'Yes'];
  return `${text} It is read as ${taken}. To change that, open the file by a connection string with HDR=${remedy}.`;
}

/** What stands outside the table is kept in the notes, whose remark quotes only the start of the first row. */
function noteLeftOut(copy: WorkingCopy, name: string, { layout: { body, start } }: FileTable): void {
  for (const { rows } of Object.values(body.leftOut)) {
    for (const { line, cells } of rows) {
      const text = textOfRow(cells);
      const isKnown = text === textOfRow(start.first) || (rows.length === 1 && quoted(text).includes(text));
      if (!isKnown) copy.note(name, `Row ${line}, outside the table: ${text}`);
    }
  }
}

/** False for an empty sheet. */
async function copyTable(copy: WorkingCopy, name: string, table: FileTable): Promise<boolean> {
  const columns = table.columns.map(({ column }, index) => ({
    ...column,
    ...(table.layout.choices.header === false && { name: `F${index + 1}` }),
    dataType: writing.columnType(column),
  }));
  if (columns.length === 0) return false;
  const insert = copy.createTable(name, columns.map(columnDesign));
  for await (const rows of table.values()) {
    for (const row of rows) {
      insert(columns.map((column, index) => storedValue({ ...column, direction: 'input', value: row[index] ?? null })));
    }
  }
  for (const question of table.questions) copy.note(name, outcomeOf(question, table));
  for (const { text } of table.notes) copy.note(name, text);
  return true;
}

/** A sheet with more than its one defined table is kept whole. An empty one gives `undefined`. */
async function copySheet(
  copy: WorkingCopy,
  name: string,
  source: RowSource,
  choices: ImportChoices,
): Promise<{ isWhole: boolean } | undefined> {
  let table = await FileTable.survey(source, choices);
  const doubt = table.questions.find(({ answers }) => answers.includes(WHOLE_SHEET));
  if (doubt || (table.columns.length === 0 && table.layout.start.defined))
    table = await FileTable.survey(source, { ...choices, range: 'all' });
  if (!(await copyTable(copy, name, table))) return undefined;
  if (doubt) copy.note(name, `${doubt.text} This is the whole sheet, and what it defines is also a table of its own.`);
  noteLeftOut(copy, name, table);
  return { isWhole: doubt !== undefined };
}

export async function copyWorkbook({ settings: { path: file = '', header } }: Target, path: string): Promise<void> {
  checkFile(file);
  using workbook = await Workbook.open(file);
  await WorkingCopy.write(path, async (copy) => {
    let hasTable = false;
    let failure: unknown;
    async function attempt(wanted: string, fill: (name: string) => Promise<unknown>): Promise<void> {
      const name = copy.freeName(allowedName(wanted));
      try {
        if (await fill(name)) hasTable = true;
      } catch (error) {
        failure ??= error;
        copy.leaveOut(name, error);
        copy.dropTable(name);
      }
    }
    const whole: RowSource[] = [];
    for (const sheet of workbook.sheets) {
      const source = workbook.source(sheet.name);
      await attempt(sheet.name, async (name) => {
        const copied = await copySheet(copy, name, source, choicesFor(header));
        if (copied?.isWhole) whole.push(source);
        return copied;
      });
    }
    // These come last, so that every sheet keeps its name.
    for (const source of whole) {
      for (const { name: wanted, area } of source.tables ?? []) {
        await attempt(wanted, async (name) =>
          copyTable(copy, name, await FileTable.survey(source, { range: rangeOf(area) })),
        );
      }
    }
    if (!hasTable) throw failure ?? misuse(`${file} has only empty sheets. Choose a workbook with data.`);
  });
}
