import type { IsolationLevel } from '../../../shared/catalog';
import { RowglassError, misuse, toErrorData } from '../../../shared/errors';
import type { Dialect } from '../seam/dialect';
import type { Connection } from './connection';

/** Every command on the connection belongs to the transaction until it is committed or rolled back. */
export class Transaction implements AsyncDisposable {
  private state: 'active' | 'doomed' | 'finished' = 'active';

  /** @internal */
  constructor(
    readonly connection: Connection,
    readonly isolationLevel: IsolationLevel | undefined,
  ) {
    connection.link.onTransactionEnd = (failed): void => {
      connection.link.onTransactionEnd = undefined;
      this.state = failed ? 'doomed' : 'finished';
    };
  }

  get isActive(): boolean {
    return this.state === 'active';
  }

  /** @internal The engine rolled it back, and its owner has not yet acknowledged that. */
  get doomed(): boolean {
    return this.state === 'doomed';
  }

  private get dialect(): Dialect {
    return this.connection.provider.dialect;
  }

  async commit(): Promise<void> {
    try {
      await this.execute(this.dialect.transaction.commit);
    } catch (error) {
      const { kind, code } = toErrorData(error);
      if (kind !== 'connectionLost') throw error;
      const message =
        'The connection was lost during the commit, so its outcome is unknown. Check the data before repeating the change.';
      throw new RowglassError(kind, message, { code });
    }
  }

  /** With a name, undoes only what came after that savepoint, and the transaction goes on. */
  async rollback(savepoint?: string): Promise<void> {
    const { transaction, quote } = this.dialect;
    if (savepoint !== undefined) return this.execute(transaction.rollbackTo(quote(savepoint)));
    if (this.state !== 'doomed') await this.execute(transaction.rollback);
    this.state = 'finished';
  }

  save(savepoint: string): Promise<void> {
    return this.execute(this.dialect.transaction.save(this.dialect.quote(savepoint)));
  }

  async release(savepoint: string): Promise<void> {
    const statement = this.dialect.transaction.release?.(this.dialect.quote(savepoint));
    if (statement) await this.execute(statement);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.state === 'active') await this.connection.link.stopCommand();
    if (this.state !== 'finished') await this.rollback();
  }

  private async execute(statement: string): Promise<void> {
    if (this.state === 'doomed')
      throw misuse('The transaction was rolled back by an error or by closing its connection.');
    if (this.state === 'finished') throw misuse('The transaction has already been committed or rolled back.');
    const command = this.connection.createCommand(statement);
    // Stopping a commit halfway would leave its outcome unknown.
    command.timeout = 0;
    await command.executeNonQuery();
  }
}
