import type { ColumnDesign, Constraint, TableDesign } from '../../../../../shared/table-design';
import { DdlWriter, clauses, sequenceOptions, settingsClause } from '../../../seam/ddl-writer';
import { quoteText } from './literals';

const SERIALS: Record<string, string> = { smallint: 'smallserial', integer: 'serial', bigint: 'bigserial' };

export class PostgresDdl extends DdlWriter {
  override createTable(table: TableDesign): string[] {
    return [...super.createTable(table), ...table.columns.flatMap((column) => this.adjustSerial(column, table))];
  }

  protected override table(table: TableDesign, elements: string[]): string {
    const { isUnlogged, inherits, partitionOf, partitionBy, foreignServer, settings } = table.options ?? {};
    return clauses(
      'CREATE',
      foreignServer ? 'FOREIGN' : isUnlogged && 'UNLOGGED',
      `TABLE ${this.object(table)}`,
      partitionOf && `PARTITION OF ${this.object(partitionOf.parent)}`,
      (!partitionOf || elements.length > 0) && this.body(elements),
      partitionOf?.bound,
      inherits && `INHERITS (${inherits.map((parent) => this.object(parent)).join(', ')})`,
      partitionBy && `PARTITION BY ${partitionBy}`,
      settingsClause(settings),
      foreignServer && `SERVER ${this.quote(foreignServer)}`,
    );
  }

  /** A serial column's sequence is made by its type, so that the statements run in an empty database. */
  protected override column(column: ColumnDesign, table: TableDesign): string {
    const { name, type, identity, notNull } = column;
    const serial = identity?.isSerial && SERIALS[type];
    return super.column(serial ? { name, type: serial, ...(notNull?.name && { notNull }) } : column, table);
  }

  protected override state(constraint: Constraint): string {
    return clauses(super.state(constraint), constraint.isUnchecked && 'NOT VALID');
  }

  /** The type takes no options, and the server chooses the sequence's name. */
  private adjustSerial({ name, identity, notNull }: ColumnDesign, table: TableDesign): string[] {
    if (!identity?.isSerial) return [];
    const options = sequenceOptions(identity);
    const sequence = `pg_get_serial_sequence(${quoteText(this.object(table))}, ${quoteText(name)})`;
    const block = `BEGIN EXECUTE format('ALTER SEQUENCE %s ${options} RESTART', ${sequence}); END`;
    return [
      ...(options ? [`DO ${quoteText(block)}`] : []),
      ...(notNull ? [] : [`ALTER TABLE ${this.object(table)} ALTER ${this.quote(name)} DROP NOT NULL`]),
    ];
  }
}
