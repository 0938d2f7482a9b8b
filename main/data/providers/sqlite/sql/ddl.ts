import {
  type ColumnDesign,
  type KeyDesign,
  type TableDesign,
  columnOf,
  isKey,
} from '../../../../../shared/table-design';
import { DdlWriter, clauses } from '../../../seam/ddl-writer';
import { dialect } from './dialect';

/** The column of a primary key that has just one, of type INTEGER. */
export function integerKeyColumn({ kind, parts }: KeyDesign, columns: ColumnDesign[]): ColumnDesign | undefined {
  if (kind !== 'primaryKey' || parts.length > 1) return undefined;
  return columns.find(({ name, type }) => name === columnOf(parts[0]) && /^['"`[]?integer['"`\]]?$/i.test(type));
}

/** `INTEGER PRIMARY KEY DESC` on a column is an ordinary key. Written apart from the column, it would be the rowid. */
function inlineKey({ constraints, columns, options }: TableDesign): KeyDesign | undefined {
  return constraints.filter(isKey).find((key) => {
    const column = integerKeyColumn(key, columns);
    return column && !column.identity && key.parts[0]?.isDescending && !options?.withoutRowid;
  });
}

class SqliteDdl extends DdlWriter {
  /** SQLite cannot add a constraint to a table, and looks for a parent's key only when rows are written. */
  protected override isAddedLater(): boolean {
    return false;
  }

  override createTable(table: TableDesign): string[] {
    const key = inlineKey(table);
    if (!key) return super.createTable(table);
    const attributes = [clauses(this.named(key), this.key(key, table, 'DESC'))];
    return super.createTable({
      ...table,
      columns: table.columns.map((one) => (one.name === columnOf(key.parts[0]) ? { ...one, attributes } : one)),
      constraints: table.constraints.filter((constraint) => constraint !== key),
    });
  }

  protected override table(table: TableDesign, elements: string[]): string {
    const { module, isStrict, withoutRowid } = table.options ?? {};
    if (module) return `CREATE VIRTUAL TABLE ${this.object(table)} USING ${module}`;
    const options = [isStrict && 'STRICT', withoutRowid && 'WITHOUT ROWID'].filter(Boolean).join(', ');
    return clauses(super.table(table, elements), options);
  }

  /** An INTEGER column numbers itself by being the primary key. */
  protected override identity(): string {
    return '';
  }

  protected override key(key: KeyDesign, table: TableDesign, parts?: string): string {
    const [part] = key.parts;
    const isAutoincrement = part && integerKeyColumn(key, table.columns)?.identity?.isAutoincrement;
    return super.key(key, table, isAutoincrement ? `(${this.part(part)} AUTOINCREMENT)` : parts);
  }
}

export const ddl: DdlWriter = new SqliteDdl(dialect.quote);
