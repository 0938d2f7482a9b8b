import type { ImportChoices } from '../../../shared/transfer/import-choices';
import { type RowSource, type SourceCell, type SourceRow, isBlank, textOfCell } from './row-source';
import type { TableStart } from './table-start';

/** One pass over the rows under the header, which counts what it leaves out. */
export class BodyRows {
  emptyRows = 0;
  repeatedHeaders = 0;
  readonly keepsEmptyRows: boolean;
  private headerRowsLeft: number;
  private readonly names: string[];
  private readonly nulls: Set<SourceCell>;

  constructor(
    private readonly source: RowSource,
    private readonly start: TableStart,
    private readonly choices: ImportChoices,
  ) {
    this.headerRowsLeft = start.header ? (choices.headerRows ?? 1) : 0;
    this.names = start.header && start.first.length > 1 ? start.first.map((cell) => textOfCell(cell).trim()) : [];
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
  }

  private isNull(cell: SourceCell): boolean {
    return typeof cell === 'string' && (this.nulls.has(cell) || this.nulls.has(cell.trim()));
  }

  private accepts({ line, cells }: SourceRow): boolean {
    if (line < this.start.firstLine) return false;
    const isEmpty = cells.every(isBlank);
    if (this.headerRowsLeft > 0) {
      if (!isEmpty) this.headerRowsLeft--;
      return false;
    }
    if (isEmpty) {
      this.emptyRows++;
      return this.keepsEmptyRows;
    }
    const isHeader =
      this.names.length > 0 && this.names.every((name, ordinal) => textOfCell(cells[ordinal]).trim() === name);
    if (isHeader) this.repeatedHeaders++;
    return !isHeader;
  }
}
