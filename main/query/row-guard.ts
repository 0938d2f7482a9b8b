import { type ErrorData, misuse } from '../../shared/errors';
import { type Batch, lineOf } from '../../shared/sql/batches';
import { mayChangeRows } from '../../shared/sql/changes';
import { beginsTransaction } from '../../shared/sql/keywords';
import { isWord } from '../../shared/sql/statements';
import type { Connection } from '../data/connection';
import { commandFor } from '../data/statement';
import type { Executed, RunAudience } from './execute';

/**
 * "Roll back if a statement changes no row": from its first change on, a run is all or nothing.
 *
 * A server runs a whole batch, COMMIT included, before its counts can be checked. But such a server also nests
 * transactions, so the guard holds one more level, and the script's COMMIT commits nothing until the guard lets go.
 */
export class RowGuard {
  private readonly nests: boolean;
  private isArmed = false;
  private holdsTransaction = false;

  constructor(
    private readonly connection: Connection,
    private readonly audience: RunAudience,
  ) {
    this.nests = connection.provider.syntax.batchSeparator !== undefined;
  }

  async before(batch: Batch): Promise<void> {
    const { connection, nests } = this;
    const { tokens } = batch;
    this.holdsTransaction &&= connection.inTransaction;
    if (!nests && isWord(tokens[0], 'BEGIN', 'START')) await this.release();
    if (!mayChangeRows(batch) && !this.holdsTransaction) return;
    const rollback = tokens.findIndex((token) => isWord(token, 'ROLLBACK'));
    if (nests && rollback >= 0 && tokens.some((_, index) => index > rollback && beginsTransaction(tokens, index))) {
      const message =
        'A batch that begins a transaction after rolling one back cannot be guarded. Put GO between the two.';
      throw misuse(message, { line: lineOf(batch) });
    }
    this.isArmed = true;
    if (this.holdsTransaction || (connection.inTransaction && !nests)) return;
    await this.run(connection.provider.dialect.transaction.begin());
    this.holdsTransaction = true;
  }

  /** Gives the failure when a statement of the batch changed no row. */
  after(batch: Batch, { counts, errors }: Executed): ErrorData | undefined {
    if (errors.length > 0 || !mayChangeRows(batch)) return undefined;
    const line = lineOf(batch);
    if (counts.length === 0) {
      const text =
        'The engine reported no row counts here (NOCOUNT, or a routine that hides them), so none were checked.';
      this.audience.message({ kind: 'note', text, line });
    }
    const position = counts.indexOf(0);
    if (position < 0) return undefined;
    const subject =
      counts.length > 1 ? `Change ${position + 1} of the ${counts.length} in this batch` : 'This statement';
    return { kind: 'conflict', code: 'NO_ROW_CHANGED', message: `${subject} changed no row. Check its WHERE.`, line };
  }

  async finish(failed: boolean): Promise<void> {
    if (!failed) return this.release();
    if (!this.isArmed || !this.connection.inTransaction) return;
    await this.run(this.connection.provider.dialect.transaction.rollback);
    this.audience.message({ kind: 'note', text: 'The transaction was rolled back.' });
  }

  private async release(): Promise<void> {
    if (this.holdsTransaction && this.connection.inTransaction) {
      await this.run(this.connection.provider.dialect.transaction.commit);
    }
    this.holdsTransaction = false;
  }

  private async run(text: string): Promise<void> {
    await commandFor(this.connection, { text }).executeNonQuery();
  }
}
