import { misuse } from '../../../shared/errors';
import type { ImportChoices } from '../../../shared/transfer/import-choices';
import { areaOf } from './cell-references';
import { isGroupRow, joinedNames, judgeFirstRow } from './headings';
import {
  type Area,
  type DefinedTable,
  type RowSource,
  type SourceCell,
  type SourceRow,
  cellsWithin,
  filledOrdinals,
  isBlank,
  textOfCell,
} from './row-source';
import { findTitle } from './titles';

export interface TableStart {
  firstLine: number;
  /** The first row of the table, which may be its header. */
  first: SourceCell[];
  header: boolean;
  /** 0 without a header. */
  headerRows: number;
  /** Every row of the header is part of the `names`, and not only the first. */
  isJoined: boolean;
  names: string[];
  /** Nothing settles whether the first row is a header. */
  isDoubtful: boolean;
  /** A later row at which the table could start as well. */
  rival?: SourceRow;
  /** The part of a sheet that holds the table, and the sheet's own definition where that is its source. */
  area?: Area;
  defined?: DefinedTable;
}

export const NO_HEADER: TableStart = {
  firstLine: 1,
  first: [],
  header: false,
  headerRows: 0,
  isJoined: false,
  names: [],
  isDoubtful: false,
};

const SAMPLE_ROWS = 200;
const MOST_HEADER_ROWS = 4;

export async function sampleOf(source: RowSource, firstLine: number = 1, area?: Area): Promise<SourceRow[]> {
  const sample: SourceRow[] = [];
  for await (const rows of source.rows()) {
    for (const whole of rows) {
      const row = area ? { ...whole, cells: cellsWithin(area, whole) } : whole;
      if (row.line >= firstLine && !row.cells.every(isBlank)) sample.push(row);
    }
    if (sample.length >= SAMPLE_ROWS || (area && (rows.at(-1)?.line ?? 0) > area.bottom)) break;
  }
  return sample.slice(0, SAMPLE_ROWS);
}

/** The range that the user chose, or else the sheet's only table. */
function findArea({ tables }: RowSource, choices: ImportChoices): Pick<TableStart, 'area' | 'defined'> {
  const { range, firstLine, skipLast } = choices;
  if (range === 'all') return {};
  if (range !== undefined) {
    const area = areaOf(range);
    if (!tables) throw misuse('Only a sheet of a workbook has ranges.', { code: 'range' });
    if (!area) throw misuse(`“${range}” is no range. Give its corners, as in A3:D20.`, { code: 'range' });
    return { area };
  }
  const [defined, other] = tables ?? [];
  if (!defined || other || firstLine !== undefined) return {};
  // Whoever counts rows from the end counts them on the sheet, with the table's totals.
  return { area: skipLast === undefined ? defined.area : { ...defined.area, bottom: Infinity }, defined };
}

/** `isKnownName` tells the column names of the table that the rows are meant for. */
export async function findTableStart(
  source: RowSource,
  choices: ImportChoices,
  isKnownName: (name: string) => boolean,
): Promise<TableStart> {
  const { area, defined } = findArea(source, choices);
  if (source.shape === 'records') return NO_HEADER;
  const sample = await sampleOf(source, choices.firstLine, area);
  const isFixed = choices.firstLine !== undefined || area !== undefined;
  const title = isFixed ? { length: 0 } : findTitle(sample, source.shape, isKnownName);

  let [top, bottom] = [title.length, title.length];
  const widths = sample.slice(0, top + 3).map((row) => filledOrdinals(row).length);
  // Finding the merged cells takes a pass over the sheet, which a full first row makes needless.
  const merges = (widths.some((width) => width > (widths[0] ?? 0)) && (await source.merges?.())) || [];
  const isGroup = (index: number): boolean => {
    const [upper, lower, ...body] = index < 0 ? [] : sample.slice(index);
    return bottom - top + 1 < MOST_HEADER_ROWS && !!upper && !!lower && isGroupRow(upper, lower, body, merges);
  };
  if (choices.header !== false && choices.headerRows === undefined && !defined) {
    while (isGroup(top - 1)) top--;
    while (isGroup(bottom)) bottom++;
  }

  const { line = 1, cells: first = [] } = sample[top] ?? {};
  const table = area && source.tables?.find(({ area: own }) => own.top === line && own.left === area.left);
  const known = choices.header ?? (bottom > top || table?.hasHeader);
  const verdict =
    known === undefined
      ? judgeFirstRow(sample[top] ?? { line, cells: [] }, sample.slice(top + 1), isKnownName)
      : 'names';
  const header = known ?? verdict !== 'perhapsData';
  const headerRows = header ? (choices.headerRows ?? bottom - top + 1) : 0;
  const joined = joinedNames(sample.slice(top, top + headerRows), merges);
  return {
    firstLine: choices.firstLine ?? line,
    first,
    header,
    headerRows,
    isJoined: joined !== undefined,
    names: header ? (joined ?? first.map(textOfCell)).map((name) => name.replace(/\s+/g, ' ').trim()) : [],
    isDoubtful: verdict !== 'names',
    rival: title.rival,
    area,
    defined,
  };
}
