import type { Table, TableColumn } from '../../../../shared/catalog';
import type { Value } from '../../../../shared/values/value';
import type { Command } from '../../../data/classes/command';
import type { Connection } from '../../../data/classes/connection';
import { columnParameter, commandFor } from '../../../data/classes/statement';
import { quoteObject } from '../../../data/seam/dialect';
import type { TableWriter } from '../../editing/table-writer';

/** More rows in one statement gain nothing, and some engines allow only 1,000. */
const MOST_ROWS = 250;

/** Inserts rows into some columns of a table, many to a statement. */
export class RowInserter {
  readonly rowsAtOnce: number;
  private prepared: { count: number; command: Command } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly table: Table,
    private readonly columns: TableColumn[],
    private readonly writer: TableWriter,
  ) {
    const { capabilities } = connection.provider;
    this.rowsAtOnce = Math.max(Math.min(MOST_ROWS, Math.floor(capabilities.maxParameters / columns.length)), 1);
  }

  /** Gives the number of rows that the statement reports. */
  insert(rows: Value[][]): Promise<number> {
    if (this.prepared?.count !== rows.length)
      this.prepared = { count: rows.length, command: this.prepare(rows.length) };
    const { command } = this.prepared;
    // A new array each time, since one that has grown old would make its short-lived values dear to collect.
    const values = (command.values &&= new Array(rows.length * this.columns.length));
    let index = 0;
    for (const row of rows) {
      for (const value of row) {
        if (values) values[index++] = typeof value === 'boolean' ? BigInt(value) : value;
        else command.parameters.get(index++).value = value;
      }
    }
    return this.writer.run(command);
  }

  private prepare(count: number): Command {
    const { connection, table, columns, writer } = this;
    const { dialect, capabilities } = connection.provider;
    const names = columns.map(({ name }) => dialect.quote(name)).join(', ');
    const rows = Array.from({ length: count }, () => `(${columns.map(() => '?').join(', ')})`);
    const text = writer.countedSql(
      `INSERT INTO ${quoteObject(dialect, table)} (${names}) ${writer.identity.clause ?? ''} VALUES ${rows.join(', ')}`,
    );
    if (capabilities.acceptsBareValues) return Object.assign(commandFor(connection, { text }), { values: [] });
    const parameters = rows.flatMap(() =>
      columns.map((column) => columnParameter('', null, column, capabilities.columnsHoldAnyType)),
    );
    return commandFor(connection, { text, parameters });
  }
}
