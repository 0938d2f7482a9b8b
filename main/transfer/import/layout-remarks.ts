import type { Answer, ImportChoices, Remark } from '../../../shared/transfer/import-choices';
import { counted, formatCount } from '../../../shared/values/text';
import type { BodyRows } from './body-rows';
import { type RowSource, type SourceCell, type SourceRow, isBlank, quoted, textOfCell } from './row-source';
import type { Scan } from './scan';
import type { TableStart } from './table-start';

export interface Layout {
  source: RowSource;
  start: TableStart;
  body: BodyRows;
  scan: Scan;
  choices: ImportChoices;
}

const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal)(:| \(.*\))?$/i;
const LONGEST_FOOTER = 5;

function shown(cells: SourceCell[]): string {
  return quoted(
    cells
      .filter((cell) => !isBlank(cell))
      .map(textOfCell)
      .join(', '),
  );
}

function place({ lineName }: RowSource, line: number): string {
  return `${lineName === 'line' ? 'Line' : 'Row'} ${formatCount(line)}`;
}

/** The rows at the end that look like totals or remarks rather than data. */
function footerOf({ source, scan, start }: Layout): SourceRow[] {
  const { lastRows, short } = scan;
  const isFooter = ({ line, cells }: SourceRow, index: number): boolean => {
    const values = cells.filter((cell) => !isBlank(cell)).map((cell) => textOfCell(cell).trim());
    const isSetApart = line > (lastRows[index - 1]?.line ?? line) + 1;
    const isRemark = values.length === 1 && start.first.length > 1 && /\p{L}.* |\p{L}{2}\)$/u.test(values[0] ?? '');
    const isStray = scan.profiles[0]?.kinds.size && scan.profiles[0].strays.get(values[0] ?? '') === line;
    const isLoneEnd =
      values.length === 1 && line === short?.row.line && index === lastRows.length - 1 && !/\d/.test(values[0] ?? '');
    return (
      TOTAL.test(values[0] ?? '') ||
      isLoneEnd ||
      (isRemark && Boolean(isSetApart || isStray || line === short?.row.line))
    );
  };
  const first = lastRows.findIndex(
    (row, index) => index > 0 && index >= lastRows.length - LONGEST_FOOTER && isFooter(row, index),
  );
  return first < 0 || scan.isPartial || source.shape === 'records' ? [] : lastRows.slice(first);
}

/** The row under the header, when it has words, such as units, above all of the table's numbers and dates. */
function secondHeaderOf({ source, start, scan, choices }: Layout): SourceRow | undefined {
  const [row] = scan.firstRows;
  if (!row || !start.header || scan.count < 3 || choices.headerRows !== undefined || source.shape === 'records')
    return undefined;
  const isWord = (ordinal: number): boolean =>
    scan.profiles[ordinal]?.strays.get(textOfCell(row.cells[ordinal]).trim()) === row.line;
  const typed = [...scan.profiles.entries()]
    .filter(([, { kinds, strays }]) => kinds.size > 0 && strays.size <= 1)
    .map(([ordinal]) => ordinal);
  const words = typed.filter(isWord).length;
  const hasData = typed.some((ordinal) => !isWord(ordinal) && !isBlank(row.cells[ordinal]));
  return !hasData && (words > 1 || (words === 1 && isBlank(row.cells[0]))) ? row : undefined;
}

export function layoutQuestions(layout: Layout): Remark[] {
  const { source, start, scan, choices } = layout;
  const questions: Remark[] = [];
  if (start.isDoubtful) {
    questions.push({
      text: `${place(source, start.firstLine)}, ${shown(start.first)}, could be column names or data.`,
      answers: [
        { label: 'It is data', choices: { header: false } },
        { label: 'It names the columns', choices: { header: true } },
      ],
    });
  }
  const second = secondHeaderOf(layout);
  if (second) {
    questions.push({
      text: `${place(source, second.line)}, ${shown(second.cells)}, looks like a second row of the header.`,
      answers: [
        { label: 'Leave it out', choices: { headerRows: 2 } },
        { label: 'It is data', choices: { headerRows: 1 } },
      ],
    });
  }
  const footer = choices.skipLast === undefined ? footerOf(layout) : [];
  if (footer[0]) {
    questions.push({
      text: `${place(source, footer[0].line)}, ${shown(footer[0].cells)}, looks like a total or a remark under the table.`,
      answers: [
        {
          label: footer.length > 1 ? `Leave out the last ${footer.length} rows` : 'Leave it out',
          choices: { skipLast: footer.length },
        },
        { label: 'It is data', choices: { skipLast: 0 } },
      ],
    });
  }
  const { row, count = 0 } = scan.short ?? {};
  if (row && !choices.shortRows && row.line < (footer[0]?.line ?? Infinity)) {
    const others = count > 1 ? `, and ${counted(count - 1, 'later line is', 'later lines are')} short too` : '';
    questions.push({
      text:
        `${place(source, row.line)}, ${shown(row.cells)}, has ${counted(row.cells.length, 'field')} where the table has ` +
        `${start.first.length}${others}. The file may be cut off or damaged.`,
      answers: [{ label: 'Fill up short rows with NULL', choices: { shortRows: true } }],
    });
  }
  return questions;
}

export function layoutNotes({ source, start, body, choices }: Layout): Remark[] {
  const notes = source.notes?.() ?? [];
  const note = (text: string, ...answers: Answer[]): number => notes.push({ text, answers });
  if (start.title) {
    const { line, cells } = start.title;
    const text = `The table starts at ${source.lineName} ${start.firstLine}. What stands above it, ${shown(cells)}, is left out.`;
    note(text, { label: `Start at ${source.lineName} ${line}`, choices: { firstLine: line } });
  }
  if (body.emptyRows > 0 && choices.emptyRows === undefined && source.shape !== 'records') {
    const rows = counted(body.emptyRows, 'empty row is', 'empty rows are');
    if (body.keepsEmptyRows) note(`${rows} kept.`, { label: 'Leave out empty rows', choices: { emptyRows: 'skip' } });
    else note(`${rows} left out.`, { label: 'Keep empty rows', choices: { emptyRows: 'keep' } });
  }
  if (body.repeatedHeaders > 0) note(`${counted(body.repeatedHeaders, 'repetition')} of the header left out.`);
  return notes;
}
