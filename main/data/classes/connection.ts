import type { IsolationLevel } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import { providerOf, resolveTarget } from '../providers/registry';
import type { Provider } from '../seam/provider';
import type { Target } from '../targets/target';
import { Command } from './command';
import { type ConnectionState, Link } from './link';
import { Transaction } from './transaction';

export type { ConnectionState };

export interface ConnectionOptions {
  readOnly?: boolean;
  /**
   * Runs the driver in a child process. By default only one that blocks its thread does, such as SQLite's, since
   * nothing else lets a timeout or `cancel` stop a statement that is busy.
   */
  isolated?: boolean;
}

export class Connection implements AsyncDisposable {
  /** @internal */
  readonly link: Link;
  private transaction: Transaction | undefined;

  /** `target` is a database file, a connection string, a URL or a `.udl` file. Nothing is opened yet. */
  constructor(target: string | Target, options: ConnectionOptions = {}) {
    const resolved = typeof target === 'string' ? resolveTarget(target) : target;
    const provider = providerOf(resolved.provider);
    const readOnly = resolved.readOnly || options.readOnly === true;
    this.link = new Link(provider, { ...resolved, readOnly }, options.isolated ?? provider.driverBlocks === true);
  }

  get state(): ConnectionState {
    return this.link.state;
  }

  /** The engine's own state, so also true after a BEGIN in a command's text. */
  get inTransaction(): boolean {
    return this.link.inTransaction;
  }

  /** The current database on a server, as of the last command. */
  get database(): string | undefined {
    return this.link.database ?? this.link.target.settings.database;
  }

  /** @internal Once the connection has opened, for the server that it found. */
  get provider(): Provider {
    return this.link.provider;
  }

  /** @internal */
  get target(): Target {
    return this.link.target;
  }

  /** Also reopens a closed or broken connection. */
  open(): Promise<void> {
    return this.link.open();
  }

  /** Stops a running command, closes its reader and rolls back an open transaction. */
  close(): Promise<void> {
    this.transaction = undefined;
    return this.link.close();
  }

  createCommand(text: string = ''): Command {
    return new Command(text, this);
  }

  async beginTransaction(isolation?: IsolationLevel): Promise<Transaction> {
    const { name, capabilities, dialect } = this.provider;
    if (this.inTransaction) throw misuse('A transaction is already open. Finish it first, or use a savepoint.');
    if (isolation && !capabilities.isolationLevels.includes(isolation)) {
      throw misuse(`${name} has no isolation level “${isolation}”. Use ${capabilities.isolationLevels.join(', ')}.`);
    }
    await this.createCommand(dialect.transaction.begin(isolation)).executeNonQuery();
    this.transaction = new Transaction(this, isolation);
    return this.transaction;
  }

  /** @internal Commands meant for a transaction that the engine has rolled back must not commit one by one. */
  checkTransaction(): void {
    if (!this.transaction?.doomed) return;
    throw misuse('The transaction was rolled back by an error. Call its rollback() before running more commands.');
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
