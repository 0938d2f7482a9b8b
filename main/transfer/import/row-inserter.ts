import type { Table, TableColumn } from '../../../shared/catalog';
import type { Value } from '../../../shared/values/value';
import type { Command } from '../../data/command';
import type { Connection } from '../../data/connection';
import { Parameter } from '../../data/parameter';
import { cancelOn, commandFor } from '../../data/statement';
import { quoteObject } from '../../providers/dialect';

/** More rows in one statement gain nothing, and SQL Server allows 1,000. */
const MOST_ROWS = 250;

/** Inserts rows into some columns of a table, many to a statement. */
export class RowInserter {
  readonly rowsAtOnce: number;
  private readonly identity: { before?: string; clause?: string; after?: string };
  private prepared: { command: Command; parameters: Parameter[] } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly table: Table,
    private readonly columns: TableColumn[],
    private readonly signal: AbortSignal,
  ) {
    const { capabilities, writing } = connection.provider;
    this.rowsAtOnce = Math.max(Math.min(MOST_ROWS, Math.floor(capabilities.maxParameters / columns.length)), 1);
    const givesIdentity = columns.some(({ generated }) => generated === 'identity');
    this.identity = (givesIdentity && writing.explicitIdentity?.(table)) || {};
  }

  /** Called before the first row and after the last. */
  async switchIdentity(moment: 'before' | 'after'): Promise<void> {
    const text = this.identity[moment];
    if (text) await commandFor(this.connection, { text }).executeNonQuery();
  }

  async insert(rows: Value[][]): Promise<void> {
    if (this.prepared?.parameters.length !== rows.length * this.columns.length)
      this.prepared = this.prepare(rows.length);
    const { command, parameters } = this.prepared;
    let index = 0;
    for (const row of rows) for (const value of row) (parameters[index++] as Parameter).value = value;
    using _cancellation = cancelOn(this.signal, command);
    await command.executeNonQuery();
  }

  private prepare(count: number): { command: Command; parameters: Parameter[] } {
    const { connection, table, columns } = this;
    const { dialect, capabilities } = connection.provider;
    const names = columns.map(({ name }) => dialect.quote(name)).join(', ');
    const rows = Array.from({ length: count }, () => `(${columns.map(() => '?').join(', ')})`);
    const text = `INSERT INTO ${quoteObject(dialect, table)} (${names}) ${this.identity.clause ?? ''} VALUES ${rows.join(', ')}`;
    const parameters = rows.flatMap(() =>
      columns.map(
        ({ valueType, dataType, size, precision, scale }) =>
          new Parameter('', null, {
            type: capabilities.looseTypes ? 'any' : valueType,
            dataType,
            size,
            precision,
            scale,
          }),
      ),
    );
    return { command: commandFor(connection, { text, parameters }), parameters };
  }
}
