import type { ImportChoices } from '../../../shared/transfer/import-choices';
import {
  type Area,
  type RowSource,
  type SourceCell,
  type SourceRow,
  cellsWithin,
  filledOrdinals,
  isBlank,
  textOfCell,
} from './row-source';
import type { TableStart } from './table-start';

const KEPT_ROWS = 200;

/** The filled cells that are left out for one reason. */
export class LeftOut {
  cellCount = 0;
  rowCount = 0;
  /** The first ones. */
  readonly rows: SourceRow[] = [];

  add(row: SourceRow): void {
    const { length } = filledOrdinals(row);
    if (length === 0) return;
    this.cellCount += length;
    if (this.rowCount++ < KEPT_ROWS) this.rows.push(row);
  }
}

/** One pass over the rows under the header. No row is left out anywhere else, and here each is counted. */
export class BodyRows {
  emptyRows = 0;
  readonly leftOut = {
    outside: new LeftOut(),
    above: new LeftOut(),
    header: new LeftOut(),
    repeated: new LeftOut(),
    last: new LeftOut(),
  };
  readonly keepsEmptyRows: boolean;
  /** A defined table grows by the rows that were typed right under it. */
  readonly area: Area | undefined;
  private headerRowsSeen = 0;
  private readonly names: string[];
  private readonly nulls: Set<SourceCell>;

  constructor(
    private readonly source: RowSource,
    private readonly start: TableStart,
    private readonly choices: ImportChoices,
  ) {
    this.area = start.area && { ...start.area };
    const names = start.first.map((cell) => textOfCell(cell).trim());
    this.names = start.header && names.filter(Boolean).length > 1 ? names : [];
    this.nulls = new Set(choices.nulls);
    // In a file of one column, an empty line is the only way to write NULL.
    const usual =
      source.shape === 'records' || (source.shape === 'fields' && start.first.length === 1) ? 'keep' : 'skip';
    this.keepsEmptyRows = (choices.emptyRows ?? usual) === 'keep';
  }

  async *read(onRead?: (part: number) => void): AsyncGenerator<SourceRow[], void> {
    const { skipLast = 0 } = this.choices;
    let held: SourceRow[] = [];
    for await (const batch of this.source.rows(onRead)) {
      const rows = held.concat(batch.filter((row) => this.accepts(row)));
      held = rows.splice(Math.max(rows.length - skipLast, 0));
      if (this.nulls.size > 0)
        for (const row of rows) row.cells = row.cells.map((cell) => (this.isNull(cell) ? null : cell));
      yield rows;
    }
    for (const row of held) this.leftOut.last.add(row);
  }

  private isNull(cell: SourceCell): boolean {
    return typeof cell === 'string' && (this.nulls.has(cell) || this.nulls.has(cell.trim()));
  }

  /** Takes the cells outside the area from the row. False if that is all of them. */
  private crop(row: SourceRow, area: Area): boolean {
    const { line, cells } = row;
    const { defined } = this.start;
    const grows = defined && !defined.hasTotals && line === area.bottom + 1;
    if (grows && !cellsWithin({ ...area, bottom: line }, row).every(isBlank)) area.bottom = line;
    row.cells = cellsWithin(area, row);
    this.leftOut.outside.add({ line, cells: cells.map((cell, ordinal) => (row.cells[ordinal] ? null : cell)) });
    return line >= area.top && line <= area.bottom;
  }

  private accepts(row: SourceRow): boolean {
    const { start, leftOut, names } = this;
    if (this.area && !this.crop(row, this.area)) return false;
    const { line, cells } = row;
    if (line < start.firstLine) {
      leftOut.above.add(row);
      return false;
    }
    const isEmpty = cells.every(isBlank);
    if (this.headerRowsSeen < start.headerRows) {
      if (!isEmpty && this.headerRowsSeen++ > 0 && !start.isJoined) leftOut.header.add(row);
      return false;
    }
    if (isEmpty) {
      this.emptyRows++;
      return this.keepsEmptyRows;
    }
    const isHeader = names.length > 0 && names.every((name, ordinal) => textOfCell(cells[ordinal]).trim() === name);
    if (isHeader) leftOut.repeated.add(row);
    return !isHeader;
  }
}
