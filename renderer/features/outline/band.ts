import type { Row } from '../../../shared/ipc/browsing';
import { defaultLabelColumns } from '../../../shared/views/label-columns';
import type { RecordColumn } from '../../../shared/views/layout';
import { cellText, labelOf } from '../../workspace/records/cells/cell-text';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { columnWidth } from '../grid/column-width';
import { treeRelation } from './branch';
import { ownColumns } from './child-sources';

/** Pixels for each step of indentation, and for the arrow that expands. */
export const STEP = 20;
const NAME_WIDTH = { least: 150, most: 320 };

/** The columns of the rows under one header. */
export interface Band {
  /** In a tree, the columns that name a row. They stand first as one, and are indented. */
  names: RecordColumn[];
  nameWidth: number;
  /** `longest` is the length of the longest value that the width has been fitted to. */
  columns: { column: RecordColumn; width: number; longest: number }[];
}

const bands = new WeakMap<RecordColumn[], Band>();

export function bandOf(records: RecordSet): Band {
  const { table, columns, sample } = records.state;
  const known = bands.get(columns);
  if (known) return known;
  const own = ownColumns(records);
  const labels = table && treeRelation(records) ? defaultLabelColumns(table) : undefined;
  const named = labels?.flatMap((label) => own.filter(({ name }) => name === label));
  const names = named?.length === 0 ? own.slice(0, 1) : (named ?? []);
  const nameWidth = names.reduce((sum, column) => sum + columnWidth(column, sample, false), 0);
  const band = {
    names,
    nameWidth: names.length > 0 ? Math.min(Math.max(nameWidth, NAME_WIDTH.least), NAME_WIDTH.most) : 0,
    columns: own
      .filter((column) => !names.includes(column))
      .map((column) => ({ column, width: columnWidth(column, sample, false), longest: 0 })),
  };
  bands.set(columns, band);
  return band;
}

/** Columns here cannot be dragged wider, so they grow with the rows that come into view. */
export function widenBand(band: Band, row: Row): void {
  for (const fitted of band.columns) {
    const { column } = fitted;
    const length = cellText(row.cells[column.ordinal] ?? null, column).length + (labelOf(row, column)?.length ?? 0);
    if (length <= fitted.longest) continue;
    fitted.longest = length;
    fitted.width = Math.max(fitted.width, columnWidth(column, [row], false));
  }
}
