import { misuse } from '../../../shared/errors';
import { counted, formatCount } from '../../../shared/values/text';
import type { BodyRows } from './body-rows';
import { Profile } from './profile';
import { type RowSource, type SourceRow, isBlank, quoted, textOfCell } from './row-source';
import type { TableStart } from './table-start';

export interface ScanControl {
  /** Stops at the first batch that ends past this many rows. */
  rowLimit?: number;
  /** Is told the part of the file that has been read, and can throw to stop. */
  onRead?(part: number): void;
}

/** What one pass over a table's rows finds. */
export interface Scan {
  profiles: Profile[];
  count: number;
  isPartial: boolean;
  firstRows: SourceRow[];
  lastRows: SourceRow[];
  /** The first row with fewer fields than the table, and how many there are. */
  short?: { row: SourceRow; count: number };
}

const KEPT_ROWS = 50;
/** A sheet's limit. Each engine has a lower one of its own. */
const MOST_COLUMNS = 16_384;

function refuseSurplus({ line, cells }: SourceRow, width: number): void {
  const surplus = cells.slice(width).find((cell) => !isBlank(cell));
  if (!surplus) return;
  throw misuse(
    `Line ${formatCount(line)} has ${counted(cells.length, 'field')} where the table has ${width}, so ` +
      `${quoted(textOfCell(surplus))} has no column. Put quotes around values that contain the separator, or choose another separator.`,
    { code: 'separator' },
  );
}

export async function scanRows(
  body: BodyRows,
  { shape }: RowSource,
  { first }: TableStart,
  control: ScanControl,
): Promise<Scan> {
  const scan: Scan = {
    profiles: first.map(() => new Profile()),
    count: 0,
    isPartial: false,
    firstRows: [],
    lastRows: [],
  };
  const { profiles } = scan;
  const needed = first.findLastIndex((cell) => !isBlank(cell)) + 1;
  for await (const rows of body.read(control.onRead)) {
    scan.isPartial = rows.length > 0 && scan.count >= (control.rowLimit ?? Infinity);
    if (scan.isPartial) break;
    for (const row of rows) {
      const { line, cells } = row;
      if (shape !== 'fields') {
        if (cells.length > MOST_COLUMNS)
          throw misuse(`The file has more than ${formatCount(MOST_COLUMNS)} columns. Import a file with fewer.`);
        while (profiles.length < cells.length) profiles.push(new Profile());
      } else if (cells.length > profiles.length) refuseSurplus(row, profiles.length);
      else if (cells.length < needed && !cells.every(isBlank)) (scan.short ??= { row, count: 0 }).count++;
      for (let ordinal = 0; ordinal < profiles.length; ordinal++) profiles[ordinal]?.add(cells[ordinal] ?? null, line);
    }
    if (scan.count < KEPT_ROWS) scan.firstRows.push(...rows.slice(0, KEPT_ROWS - scan.count));
    scan.lastRows = [...scan.lastRows, ...rows.slice(-KEPT_ROWS)].slice(-KEPT_ROWS);
    scan.count += rows.length;
  }
  return scan;
}
