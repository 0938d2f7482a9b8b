import { type ErrorData, misuse } from '../../../shared/errors';
import { type Batch, batchesHoldSeveralStatements, lineOf } from '../../../shared/sql/batches';
import type { Effects } from '../../../shared/sql/effects';
import { isWord } from '../../../shared/sql/statements';
import { startsPhrase } from '../../../shared/sql/tokens';
import type { Connection } from '../../data/classes/connection';
import { commandFor } from '../../data/classes/statement';
import type { Executed, RunObserver } from './execute';

/** What is still to come in the script after a batch. */
export interface Ahead {
  batches: boolean;
  writes: boolean;
}

const SAVEPOINT = 'rowglass_script';

function cannotGuard(what: string, batch: Batch): Error {
  const message = `${what}, so this run cannot be all or nothing. Run the parts one by one, or turn off “Roll back if a statement changes no row”.`;
  return misuse(message, { line: lineOf(batch) });
}

/**
 * "Roll back if a statement changes no row": from its first write on, a run is all or nothing.
 *
 * The script's own COMMIT must not end that early. Where transactions nest, the guard holds one more level. Elsewhere
 * it puts the COMMIT off until the last write is done, and makes the script's later transactions savepoints.
 */
export class RowGuard {
  private hasWritten = false;
  /** The script does not know of the open transaction, or thinks it committed, so ending it is up to the guard. */
  private holdsTransaction = false;
  private holdsSavepoint = false;

  constructor(
    private readonly connection: Connection,
    private readonly observer: RunObserver,
  ) {}

  /** False when the guard has done the batch's work in its own way, and the batch must not run. */
  async before(batch: Batch, effects: Effects, ahead: Ahead): Promise<boolean> {
    const { connection } = this;
    const { capabilities, dialect, syntax } = connection.provider;
    const nests = capabilities.nestedTransactions;
    const writes = effects.write !== undefined || effects.countsRows;
    if (nests) this.checkRollback(batch, effects);
    else if (await this.replaceStep(batch, effects, ahead)) return false;
    if (this.holdsTransaction && startsPhrase(batch.tokens, 0, syntax.words.ignoredInTransaction)) {
      if (ahead.writes || this.holdsSavepoint) throw cannotGuard('This setting is ignored in a transaction', batch);
      await this.release();
    }
    if (!writes || connection.target.readOnly) return true;
    // One statement is all or nothing by itself, and some cannot run in a transaction.
    if (!this.hasWritten && !ahead.batches && !effects.countsRows && !batchesHoldSeveralStatements(syntax)) return true;
    this.hasWritten = true;
    if (this.holdsTransaction || (connection.inTransaction && !nests)) return true;
    await this.run(dialect.transaction.begin());
    this.holdsTransaction = true;
    return true;
  }

  /** Gives the failure when a statement of the batch changed no row. */
  after(batch: Batch, effects: Effects, { counts, errors }: Executed): ErrorData | undefined {
    if (errors.length > 0) return undefined;
    const line = lineOf(batch);
    if (this.holdsTransaction && !this.connection.inTransaction) {
      this.holdsTransaction = this.holdsSavepoint = false;
      const hasRolledBack = effects.transactionSteps.some(({ step }) => step === 'rollback');
      if (hasRolledBack) this.note('A ROLLBACK here undoes all that this run has changed so far.', line);
    }
    if (effects.countsRows && counts.length === 0) {
      this.note(
        'The engine reported no row counts here (NOCOUNT, or a routine that hides them), so none were checked.',
        line,
      );
    }
    const position = counts.indexOf(0);
    if (position < 0) return undefined;
    const subject =
      counts.length > 1 ? `Change ${position + 1} of the ${counts.length} in this batch` : 'This statement';
    return { kind: 'conflict', code: 'NO_ROW_CHANGED', message: `${subject} changed no row. Check its WHERE.`, line };
  }

  async finish(failed: boolean): Promise<void> {
    if (!failed && !this.holdsSavepoint) return this.release();
    if (!failed) return this.note('The script left a transaction open, so its earlier changes also wait for Commit.');
    if (!this.hasWritten || !this.connection.inTransaction) return;
    await this.run(this.connection.provider.dialect.transaction.rollback);
    this.note('The transaction was rolled back.');
  }

  /** A ROLLBACK ends every level, and the rest of its batch runs before the guard can begin again. */
  private checkRollback(batch: Batch, { transactionSteps, lastWrite }: Effects): void {
    const rollback = transactionSteps.find(({ step }) => step === 'rollback')?.token;
    if (rollback && lastWrite && lastWrite.start > rollback.start) {
      throw cannotGuard('This batch can write after its own ROLLBACK', batch);
    }
  }

  /** Stands in for the script's BEGIN, COMMIT or ROLLBACK where that would break the run in two. */
  private async replaceStep(batch: Batch, { transactionSteps }: Effects, ahead: Ahead): Promise<boolean> {
    const { transaction } = this.connection.provider.dialect;
    const step = transactionSteps[0]?.step;
    const replaces = {
      begin: this.holdsTransaction && !this.holdsSavepoint,
      commit: this.hasWritten && this.connection.inTransaction && ahead.writes,
      rollback: this.holdsSavepoint,
    };
    if (!step || !replaces[step]) return false;
    if (batch.tokens.some((token) => isWord(token, 'ISOLATION', 'ONLY', 'CHAIN', 'PREPARE', 'PREPARED'))) {
      throw cannotGuard('This statement needs a transaction of its own', batch);
    }
    if (step === 'begin') await this.run(transaction.save(SAVEPOINT));
    if (step === 'rollback') await this.run(transaction.rollbackTo(SAVEPOINT));
    if (this.holdsSavepoint && transaction.release) await this.run(transaction.release(SAVEPOINT));
    this.holdsSavepoint = step === 'begin';
    this.holdsTransaction = true;
    return true;
  }

  private async release(): Promise<void> {
    if (this.holdsTransaction && this.connection.inTransaction) {
      await this.run(this.connection.provider.dialect.transaction.commit);
    }
    this.holdsTransaction = false;
  }

  private note(text: string, line?: number): void {
    this.observer.message({ kind: 'note', text, line });
  }

  private async run(text: string): Promise<void> {
    await commandFor(this.connection, { text }).executeNonQuery();
  }
}
