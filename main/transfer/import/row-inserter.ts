import type { Table, TableColumn } from '../../../shared/catalog';
import type { Value } from '../../../shared/values/value';
import type { Command } from '../../data/command';
import type { Connection } from '../../data/connection';

import { cancelOn, columnParameter, commandFor } from '../../data/statement';
import { quoteObject } from '../../providers/dialect';

/** More rows in one statement gain nothing, and SQL Server allows 1,000. */
const MOST_ROWS = 250;

/** Inserts rows into some columns of a table, many to a statement. */
export class RowInserter {
  readonly rowsAtOnce: number;
  private readonly identity: { before?: string; clause?: string; after?: string };
  private prepared: { count: number; command: Command } | undefined;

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
    using _cancellation = cancelOn(this.signal, command);
    await command.executeNonQuery();
  }

  private prepare(count: number): Command {
    const { connection, table, columns } = this;
    const { dialect, capabilities } = connection.provider;
    const names = columns.map(({ name }) => dialect.quote(name)).join(', ');
    const rows = Array.from({ length: count }, () => `(${columns.map(() => '?').join(', ')})`);
    const text = `INSERT INTO ${quoteObject(dialect, table)} (${names}) ${this.identity.clause ?? ''} VALUES ${rows.join(', ')}`;
    if (capabilities.looseTypes) return Object.assign(commandFor(connection, { text }), { values: [] });
    const parameters = rows.flatMap(() => columns.map((column) => columnParameter('', null, column, false)));
    return commandFor(connection, { text, parameters });
  }
}
