import type { Answer, Remark } from '../../../shared/transfer/import-choices';
import { counted } from '../../../shared/values/text';
import type { LeftOut } from './body-rows';
import type { FileColumn } from './file-column';
import { type Layout, WHOLE_SHEET, rowsBeside, shown, skipAnswer } from './layout-remarks';

/** Counts every cell that is not imported, whether by a guess or by choice. */
function leftOutNotes({ source: { lineName }, start, body: { leftOut }, choices }: Layout): Remark[] {
  const note = (what: string, { cellCount, rowCount, rows: [first] }: LeftOut, ...answers: Answer[]): Remark[] => {
    if (!first) return [];
    const size = `${counted(cellCount, 'cell')} in ${counted(rowCount, lineName)}`;
    return [{ text: `${what} is left out: ${size}, ${rowCount > 1 ? 'first ' : ''}${shown(first.cells)}.`, answers }];
  };
  const firstLine = leftOut.above.rows[0]?.line;
  const fromTop = choices.firstLine ? [] : [{ label: `Start at ${lineName} ${firstLine}`, choices: { firstLine } }];
  return [
    ...(start.defined
      ? note(
          `The sheet defines the table ${start.defined.name}. What is no part of its data`,
          leftOut.outside,
          WHOLE_SHEET,
        )
      : note(`What stands outside ${choices.range}`, leftOut.outside)),
    ...note(`The table starts at ${lineName} ${start.firstLine}. What stands above it`, leftOut.above, ...fromTop),
    ...note('The rest of the header', leftOut.header),
    ...note('Each repetition of the header', leftOut.repeated),
    ...note('The end of the table', leftOut.last),
  ];
}

/** Remarks and summaries beside the table are kept, in columns of their own. */
function sideNotes(layout: Layout, columns: FileColumn[]): Remark[] {
  const { start, choices } = layout;
  const isSettled = (name: string): boolean => choices.columns?.some(({ source }) => source === name) ?? false;
  const first = start.names.findIndex(Boolean);
  const names = columns
    .filter(({ name, ordinal }) => ordinal > first && !start.names[ordinal] && !isSettled(name))
    .map(({ name }) => name);
  if (!start.header || !layout.isForNewTable || names.length === 0) return [];
  const beside = choices.skipLast === undefined ? rowsBeside(layout) : [];
  const text = `Whatever is under no heading is kept, in ${names.length > 1 ? 'the columns' : 'the column'} ${names.join(', ')}.`;
  if (beside.length > 0) {
    const rows = beside.length > 1 ? `The last ${beside.length} rows have` : 'The last row has';
    return [
      {
        text: `${text} ${rows} only such cells, and may be no part of the table.`,
        answers: [skipAnswer(layout, beside.length)],
      },
    ];
  }
  const skipped = names.map((source) => ({ source, target: null }));
  return [{ text, answers: [{ label: 'Leave it out', choices: { columns: skipped } }] }];
}

/** What was decided about where the table is. */
export function layoutNotes(layout: Layout, columns: FileColumn[]): Remark[] {
  const { source, body, choices } = layout;
  const notes = [...(source.notes?.() ?? []), ...leftOutNotes(layout), ...sideNotes(layout, columns)];
  if (body.emptyRows === 0 || choices.emptyRows !== undefined || source.shape === 'records') return notes;
  const [outcome, answer]: [string, Answer] = body.keepsEmptyRows
    ? ['kept', { label: 'Leave out empty rows', choices: { emptyRows: 'skip' } }]
    : ['left out', { label: 'Keep empty rows', choices: { emptyRows: 'keep' } }];
  const text = `${counted(body.emptyRows, 'empty row is', 'empty rows are')} ${outcome}.`;
  return [...notes, { text, answers: [answer] }];
}
