import type { ColumnMatches } from '../../../shared/ipc/search';
import { type Cell, isWhole } from '../../../shared/values/cell';
import { formattedText } from '../../../shared/values/format';
import { valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { RecordColumn } from '../../../shared/views/layout';
import type { Bindings, Statement } from '../../data/classes/statement';
import { findSql } from '../browsing/conditions';
import { Projection } from '../browsing/projection';
import type { Selection } from '../browsing/selection';

/** Each column adds expressions and parameters, of which engines allow some 1,600 and 2,100. */
const COLUMNS_AT_ONCE = 200;

export interface MatchingCell {
  column: string;
  /** Such as `OrderID=10248`. Null where nothing singles out a row. */
  row: string | null;
  text: string;
}

export interface CellQuery {
  statement: Statement;
  cellsOf(row: Value[]): MatchingCell[];
}

function inParts<Item>(items: Item[]): Item[][] {
  const starts = items.flatMap((_, index) => (index % COLUMNS_AT_ONCE === 0 ? index : []));
  return starts.map((start) => items.slice(start, start + COLUMNS_AT_ONCE));
}

function shownText(cell: Cell, column: RecordColumn): string {
  if (!isWhole(cell)) return cell.kind === 'longText' ? `${cell.start}…` : '';
  return cell === null ? '' : formattedText(cell, column);
}

/** Says which columns hold what a selection's Find looks for. */
export class TableSearch {
  constructor(
    private readonly selection: Selection,
    private readonly columns: RecordColumn[],
  ) {}

  /** The rows with a match, and the columns that have any. */
  async count(signal: AbortSignal): Promise<{ rows: number; columns: ColumnMatches[] }> {
    const { selection } = this;
    const found = { rows: 0, columns: [] as ColumnMatches[] };
    for (const part of inParts(this.columns)) {
      const bindings = selection.bindings();
      // Counted outside, since T-SQL allows no subquery, such as a label, within an aggregate.
      const counts = ['*', ...part.map(({ ordinal }) => `m${ordinal}`)].map((what) => selection.dialect.count(what));
      const marks = this.marks(part, bindings);
      const text = `SELECT ${counts.join(', ')} FROM (SELECT ${marks} ${selection.fromWhere(bindings)}) found`;
      const [[rows, ...each] = []] = await selection.database.read({ text, parameters: bindings.parameters }, signal);
      found.rows = Number(rows);
      if (found.rows === 0) break;
      const counted = part.map(({ ordinal, name }, index) => ({ ordinal, name, rows: Number(each[index]) }));
      found.columns.push(...counted.filter((column) => column.rows > 0));
    }
    return found;
  }

  /** Reads the matching cells of these columns in the order of the key, from all matching rows or the first `limit`. */
  cellQueries(matched: ColumnMatches[], limit?: number): CellQuery[] {
    const { selection } = this;
    const { table, dialect } = selection;
    const keys = table.primaryKey.length > 0 ? selection.terms(selection.named(table.primaryKey)) : selection.keys;
    const wanted = this.columns.filter(({ ordinal }) => matched.some((column) => column.ordinal === ordinal));
    return inParts(wanted).map((part) => {
      const bindings = selection.bindings();
      const named = part.filter(({ lookup }) => lookup?.isNamed);
      const projection = new Projection({
        columns: part.map(({ ordinal }) => selection.field({ ordinal })),
        labels: named.map(({ ordinal }) => selection.field({ ordinal, label: true })),
        keys,
        dialect,
      });
      const text = `SELECT ${this.marks(part, bindings)}, ${projection.sql} ${selection.fromWhere(bindings)}
        ${selection.ending(bindings, limit === undefined ? undefined : { offset: 0, count: limit })}`;
      function cellsOf(values: Value[]): MatchingCell[] {
        const { cells, labels = [], key } = projection.toRow(values.slice(part.length));
        const pairs = key?.map((value, at) => `${keys[at]?.column.name}=${value === null ? 'NULL' : valueText(value)}`);
        return part.flatMap((column, index) => {
          if (values[index] === null) return [];
          const texts = [shownText(cells[index] ?? null, column), labels[named.indexOf(column)]];
          return { column: column.name, row: pairs?.join(', ') ?? null, text: texts.filter(Boolean).join(' ') };
        });
      }
      return { statement: { text, parameters: bindings.parameters }, cellsOf };
    });
  }

  /** For each column, 1 where it matches and NULL elsewhere. */
  private marks(columns: RecordColumn[], bindings: Bindings): string {
    const { selection } = this;
    const marks = columns.map(({ ordinal, lookup }) => {
      const terms = [selection.shown({ ordinal }), ...(lookup ? [selection.shown({ ordinal, label: true })] : [])];
      const found = findSql(selection.query.find ?? '', terms, selection.dialect, bindings);
      return `CASE WHEN ${found} THEN 1 END AS m${ordinal}`;
    });
    return marks.join(', ');
  }
}
