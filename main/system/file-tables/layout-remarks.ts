import type { Answer, ImportChoices, Remark } from '../../../shared/transfer/import-choices';
import { counted, formatCount } from '../../../shared/values/text';
import type { BodyRows } from './body-rows';
import { rangeOf } from './cell-references';
import { type RowSource, type SourceCell, type SourceRow, isBlank, quoted, textOfCell, textOfRow } from './row-source';
import type { Scan } from './scan';
import type { TableStart } from './table-start';
import { looksLikeData } from './titles';

export interface Layout {
  source: RowSource;
  start: TableStart;
  body: BodyRows;
  scan: Scan;
  choices: ImportChoices;
  isForNewTable: boolean;
}

const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal)(:| \(.*\))?$/i;
const LONGEST_FOOTER = 5;

export function shown(cells: SourceCell[]): string {
  return quoted(textOfRow(cells));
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
  if (
    !row ||
    !start.header ||
    scan.count < 3 ||
    choices.headerRows !== undefined ||
    start.area ||
    source.shape === 'records'
  )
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

/** The rows at the end that have nothing under any heading, such as a summary beside the table. */
export function rowsBeside({ start, scan }: Layout): SourceRow[] {
  const isInTable = ({ cells }: SourceRow): boolean => start.names.some((name, at) => name && !isBlank(cells[at]));
  const rows = scan.lastRows.slice(scan.lastRows.findLastIndex(isInTable) + 1);
  const isBeside = rows.some(({ cells }) => !cells.slice(start.names.findLastIndex(Boolean) + 1).every(isBlank));
  return isBeside && rows.length < scan.lastRows.length && !scan.isPartial ? rows : [];
}

export function skipAnswer({ body: { area } }: Layout, skipLast: number): Answer {
  const label = ['It is data', 'Leave it out'][skipLast] ?? `Leave out the last ${skipLast} rows`;
  return { label, choices: area ? { range: rangeOf(area), skipLast } : { skipLast } };
}

export const WHOLE_SHEET: Answer = { label: 'Read the whole sheet', choices: { range: 'all' } };

/** Which part of the file is the table. Every other question depends on that. */
export function extentQuestion({ source, start, body, choices }: Layout): Remark | undefined {
  const { tables = [], lineName } = source;
  const { rival, firstLine, defined } = start;
  const { outside } = body.leftOut;
  if (tables.length > 1 && choices.range === undefined && choices.firstLine === undefined) {
    const answers = tables.map(({ name, area }) => ({ label: name, choices: { range: rangeOf(area) } }));
    return { text: `The sheet defines ${tables.length} tables.`, answers: [...answers, WHOLE_SHEET] };
  }
  if (defined && body.area && (outside.rowCount > outside.rows.length || looksLikeData(outside.rows))) {
    return {
      text: `The sheet has ${counted(outside.cellCount, 'cell')} outside its table ${defined.name}, which look like data.`,
      answers: [{ label: `Read only ${defined.name}`, choices: { range: rangeOf(body.area) } }, WHOLE_SHEET],
    };
  }
  if (!rival) return undefined;
  return {
    text: `${place(source, rival.line)}, ${shown(rival.cells)}, is wider than what stands above it, which could be a title or data.`,
    answers: [firstLine, rival.line].map((line) => ({
      label: `Start at ${lineName} ${line}`,
      choices: { firstLine: line },
    })),
  };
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
  const headerOf = (headerRows: number): ImportChoices =>
    start.headerRows > 1 ? { firstLine: start.firstLine, headerRows } : { headerRows };
  if (second) {
    questions.push({
      text: `${place(source, second.line)}, ${shown(second.cells)}, looks like a second row of the header.`,
      answers: [
        { label: 'It belongs to the header', choices: headerOf(start.headerRows + 1) },
        { label: 'It is the header', choices: { firstLine: second.line } },
        { label: 'It is data', choices: headerOf(start.headerRows) },
      ],
    });
  }
  const beside = layout.isForNewTable ? [] : rowsBeside(layout);
  const footer = choices.skipLast !== undefined ? [] : beside.length > 0 ? beside : footerOf(layout);
  if (footer[0]) {
    questions.push({
      text: `${place(source, footer[0].line)}, ${shown(footer[0].cells)}, looks like a total or a remark under the table.`,
      answers: [skipAnswer(layout, footer.length), skipAnswer(layout, 0)],
    });
  }
  const ragged = ({ row, count }: NonNullable<Scan['short']>, word: string): string =>
    `${place(source, row.line)}, ${shown(row.cells)}, has ${counted(row.cells.length, 'field')} where the table has ` +
    `${start.first.length}${count > 1 ? `, and ${counted(count - 1, 'later line is', 'later lines are')} ${word} too` : ''}.`;
  const isInTable = ({ row }: NonNullable<Scan['short']>): boolean => row.line < (footer[0]?.line ?? Infinity);
  if (scan.short && !choices.shortRows && isInTable(scan.short)) {
    questions.push({
      text: `${ragged(scan.short, 'short')} The file may be cut off or damaged.`,
      answers: [{ label: 'Fill up short rows with NULL', choices: { shortRows: true } }],
    });
  }
  if (scan.long && !choices.longRows && isInTable(scan.long)) {
    questions.push({
      text: `${ragged(scan.long, 'long')} A value that contains the separator may lack its quotes.`,
      answers: [{ label: 'Add columns for the surplus', choices: { longRows: true } }],
    });
  }
  return questions;
}
