import { misuse } from '../../../shared/errors';
import type { ImportChoices, Remark } from '../../../shared/transfer/import-choices';
import type { Column } from '../../../shared/values/value';
import { FileTable } from '../../transfer/import/file-table';
import type { RowSource } from '../../transfer/import/row-source';
import { Workbook } from '../../transfer/xlsx/read-workbook';
import { checkFile } from '../copied/target';
import { WorkingCopy, allowedName } from '../copied/working-copy';
import { dialect } from '../sqlite/dialect';
import { storedValue } from '../sqlite/values';
import { writing } from '../sqlite/writing';
import type { Target } from '../target';

/** A file is left to detection. With `HDR=No` nothing is taken for a title either. */
function choicesFor(header: string | undefined): ImportChoices {
  if (header === undefined) return {};
  return header === 'true' ? { header: true } : { header: false, firstLine: 1 };
}

/** Excel and Jet compare text without regard to case. */
function definition({ name, dataType, valueType }: Column): string {
  return `${dialect.quote(name)} ${dataType}${valueType === 'text' ? ' COLLATE NOCASE' : ''}`;
}

/** An import would ask. Here nothing is guessed and nothing is dropped, and a note says what was done. */
function outcomeOf({ text, answers }: Remark, table: FileTable): string {
  const concerns = (choice: keyof ImportChoices): boolean => answers.some(({ choices }) => choice in choices);
  if (concerns('skipLast')) return `${text} It is kept, and counts in sums.`;
  if (!concerns('header')) return `${text} That column is text.`;
  const [taken, remedy] = table.layout.start.header ? ['names', 'No'] : ['data', 'Yes'];
  return `${text} It is read as ${taken}. To change that, open the file by a connection string with HDR=${remedy}.`;
}

/** False for an empty sheet. */
async function copySheet(copy: WorkingCopy, name: string, source: RowSource, choices: ImportChoices): Promise<boolean> {
  const table = await FileTable.survey(source, choices);
  const columns = table.columns.map(({ column }, index) => ({
    ...column,
    ...(choices.header === false && { name: `F${index + 1}` }),
    dataType: writing.columnType(column),
  }));
  if (columns.length === 0) return false;
  const insert = copy.createTable(name, columns.length, columns.map(definition));
  for await (const rows of table.values()) {
    for (const row of rows) {
      insert(columns.map((column, index) => storedValue({ ...column, direction: 'input', value: row[index] ?? null })));
    }
  }
  for (const question of table.questions) copy.note(name, outcomeOf(question, table));
  for (const { text } of table.notes) copy.note(name, text);
  return true;
}

export async function copyWorkbook({ settings: { path: file = '', header } }: Target, path: string): Promise<void> {
  checkFile(file);
  using workbook = await Workbook.open(file);
  await WorkingCopy.write(path, async (copy) => {
    let hasTable = false;
    let failure: unknown;
    for (const sheet of workbook.sheets) {
      const name = copy.freeName(allowedName(sheet.name));
      try {
        if (await copySheet(copy, name, workbook.source(sheet.name), choicesFor(header))) hasTable = true;
      } catch (error) {
        failure ??= error;
        copy.leaveOut(name, error);
        copy.dropTable(name);
      }
    }
    if (!hasTable) throw failure ?? misuse(`${file} has only empty sheets. Choose a workbook with data.`);
  });
}
