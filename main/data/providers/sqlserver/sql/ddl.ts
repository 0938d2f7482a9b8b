import type { ObjectName } from '../../../../../shared/catalog';
import type {
  ColumnDesign,
  Constraint,
  Identity,
  IndexDesign,
  IndexLayout,
  TableDesign,
} from '../../../../../shared/table-design';
import { DdlWriter, clauses } from '../../../seam/ddl-writer';
import { dialect } from './dialect';

class SqlServerDdl extends DdlWriter {
  override createIndex(table: ObjectName, index: IndexDesign): string[] {
    const disable = `ALTER INDEX ${this.quote(index.name)} ON ${this.object(table)} DISABLE`;
    return [...super.createIndex(table, index), ...(index.isDisabled ? [disable] : [])];
  }

  protected override addConstraint(table: TableDesign, constraint: Constraint): string[] {
    const { name, isUnchecked, isDisabled } = constraint;
    const alter = `ALTER TABLE ${this.object(table)}`;
    return [
      clauses(alter, isUnchecked && 'WITH NOCHECK', 'ADD', this.constraint(constraint, table)),
      ...(isDisabled && name !== undefined ? [`${alter} NOCHECK CONSTRAINT ${this.quote(name)}`] : []),
    ];
  }

  protected override isAddedLater(constraint: Constraint, table: TableDesign): boolean {
    return constraint.isDisabled === true || super.isAddedLater(constraint, table);
  }

  protected override state(): string {
    return '';
  }

  protected override column(column: ColumnDesign, table: TableDesign): string {
    const { name, computed, notNull } = column;
    if (!computed) return super.column(column, table);
    const storage = computed.isStored && clauses('PERSISTED', notNull && 'NOT NULL');
    return clauses(this.quote(name), `AS (${computed.expression})`, storage);
  }

  /** Without NULL, a setting of the session or the column's alias type would decide. */
  protected override columnEnd(preset?: string, notNull: string = 'NULL'): (string | undefined)[] {
    return [notNull, preset];
  }

  protected override indexEnd(filter?: string, settings?: string): (string | undefined)[] {
    return [filter, settings];
  }

  protected override identity({ seed = '1', step = '1' }: Identity): string {
    return `IDENTITY(${seed}, ${step})`;
  }

  protected override clustering({ isClustered }: IndexLayout): string | undefined {
    if (isClustered === undefined) return undefined;
    return isClustered ? 'CLUSTERED' : 'NONCLUSTERED';
  }
}

export const ddl: DdlWriter = new SqlServerDdl(dialect.quote);
