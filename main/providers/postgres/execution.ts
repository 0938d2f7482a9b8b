import { setTimeout } from 'node:timers/promises';
import { RowglassError, cancelled } from '../../../shared/errors';
import { isWord } from '../../../shared/sql/statements';
import { lineAt } from '../../../shared/sql/tokens';
import type { Column, Value } from '../../../shared/values/value';
import type { Execution, ExecutionEvent, Request } from '../driver';
import { EventQueue } from '../event-queue';
import { dialect } from './dialect';
import { textBefore, translateError, translateNotice } from './errors';
import { planCall } from './routine-call';
import { Binder, onlyReads, statementsOf } from './script';
import type { ServerState } from './server-state';
import { type Decoder, decoderFor } from './values';
import type { Wire, WireStatement } from './wire';

export interface SessionParts {
  wire: Wire;
  state: ServerState;
  readOnly: boolean;
}

interface ResultSink {
  columns(columns: Column[]): void;
  row(row: Value[]): void;
}

/** The server ignores a cancel that arrives before the statement has started. */
const CANCEL_REPEAT_MILLISECONDS = 200;
const NOT_COMMITTED = 'Nothing was committed, because an earlier error had failed the transaction.';
const NOW_FAILED = 'The transaction has failed. Roll it back, or roll back to a savepoint, before running more.';

/** Runs a command's statements one by one, each committing by itself outside a transaction. The first error ends it. */
export class PostgresExecution implements Execution {
  skipRows?: (result: number) => void;
  private readonly queue: EventQueue;
  private readonly shown: ResultSink;
  private result = -1;
  private skippedResult = -1;
  private cancelling: Promise<void> | undefined;
  private readonly finished = new AbortController();
  private lineOf: ((error: unknown) => number) | undefined;

  constructor(
    private readonly session: SessionParts,
    private readonly request: Request,
  ) {
    const { wire } = session;
    this.queue = new EventQueue(wire.socket);
    this.shown = {
      columns: (columns): void => {
        this.result++;
        this.queue.add({ type: 'columns', columns });
      },
      row: (row): void => void (this.cancelling || this.skippedResult === this.result || this.queue.addRow(row)),
    };
    // Without `skipRows` a reader that closes early cancels, which would fail a transaction or undo a change.
    const [first, second] = request.kind === 'text' ? statementsOf(request.text) : [];
    const cancelIsHarmless = wire.status === 'idle' && first && !second && onlyReads(first);
    if (!cancelIsHarmless) this.skipRows = (result): void => void (this.skippedResult = result);
    void this.run();
  }

  next(): Promise<ExecutionEvent[]> {
    return this.queue.next();
  }

  cancel(): void {
    this.cancelling ??= this.cancelUntilFinished();
  }

  private async cancelUntilFinished(): Promise<void> {
    const { signal } = this.finished;
    while (!signal.aborted) {
      await this.session.wire.requestCancel();
      await setTimeout(CANCEL_REPEAT_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async run(): Promise<void> {
    const { wire, state } = this.session;
    const hadFailed = wire.status === 'failed';
    wire.onNotice = (notice): void => this.queue.add({ type: 'message', message: translateNotice(notice) });
    try {
      await (this.request.kind === 'text' ? this.runScript() : this.runRoutine());
    } catch (error) {
      const data = translateError(error, this.cancelling !== undefined);
      if (!wire.loss) this.queue.add({ type: 'error', error: { ...data, line: this.lineOf?.(error) } });
    }
    wire.onNotice = undefined;
    this.finished.abort();
    await this.cancelling;
    if (wire.loss) return this.queue.fail(wire.loss);
    if (wire.status === 'failed' && !hadFailed) this.queue.add({ type: 'message', message: { text: NOW_FAILED } });
    this.queue.add({ type: 'end', inTransaction: wire.status !== 'idle', database: state.database });
  }

  private async runScript(): Promise<void> {
    const { text, parameters } = this.request;
    const binder = new Binder(parameters, this.session.state.builtInTypes);
    for (const statement of statementsOf(text)) {
      let sent: WireStatement = { text: '' };
      this.lineOf = (error): number => lineAt(text.slice(0, statement.start) + textBefore(error, sent.text), Infinity);
      sent = binder.bind(statement);
      const tag = await this.send(sent, this.shown);
      // The server answers the COMMIT of a failed transaction with this tag, and with no error.
      if (tag === 'ROLLBACK' && !isWord(statement.tokens[0], 'ROLLBACK', 'ABORT')) {
        throw new RowglassError('engine', NOT_COMMITTED, { code: '25P02' });
      }
      const count = /^(?:INSERT \d+|UPDATE|DELETE|MERGE) (\d+)$/.exec(tag)?.[1];
      this.queue.add({ type: 'done', rowsAffected: count === undefined ? -1 : Number(count) });
      for (const setting of await this.session.state.catchUp(tag)) {
        this.queue.add({ type: 'message', message: { text: `${setting} was put back: exact values depend on it.` } });
      }
    }
  }

  private async runRoutine(): Promise<void> {
    const { wire, state } = this.session;
    const call = await planCall(wire, this.request, state.builtInTypes);
    if (call.returns === 'rows' || this.request.schemaOnly) return this.show(call.statement);
    // A cursor lasts only as long as its transaction.
    const ownsTransaction = call.cursors.length > 0 && wire.status === 'idle';
    if (ownsTransaction) await wire.run({ text: 'BEGIN' });
    try {
      let columns: Column[] = [];
      const rows: Value[][] = [];
      await this.send(call.statement, { columns: (given) => (columns = given), row: (row) => rows.push(row) });
      const cursors = rows.flatMap((row) => call.cursors.flatMap((ordinal) => row[ordinal] ?? []));
      for (const cursor of cursors) await this.show({ text: `FETCH ALL FROM ${dialect.quote(String(cursor))}` });
      if (ownsTransaction) await wire.run({ text: 'COMMIT' });
      if (call.returns === 'row') {
        this.shown.columns(columns);
        rows.forEach(this.shown.row);
      }
      if (call.returns === 'row' || cursors.length === 0) this.queue.add({ type: 'done', rowsAffected: -1 });
      for (const { index, ordinal } of call.outputs) {
        this.queue.add({ type: 'output', index, value: rows[0]?.[ordinal] ?? null });
      }
    } catch (error) {
      if (ownsTransaction && wire.status !== 'idle') await wire.run({ text: 'ROLLBACK' });
      throw error;
    }
  }

  private async show(statement: WireStatement): Promise<void> {
    await this.send(statement, this.shown);
    this.queue.add({ type: 'done', rowsAffected: -1 });
  }

  private send(statement: WireStatement, sink: ResultSink): Promise<string> {
    if (this.cancelling) throw cancelled();
    const { wire, state, readOnly } = this.session;
    let decoders: [number, Decoder][] = [];
    return wire.run(
      statement,
      {
        columns(fields) {
          const described = fields.map((field) => ({ column: state.describe(field), oid: field.dataTypeID }));
          decoders = described.flatMap(({ column, oid }, ordinal): [number, Decoder][] => {
            const decode = decoderFor(column, oid);
            return decode ? [[ordinal, decode]] : [];
          });
          sink.columns(described.map(({ column }) => column));
        },
        row(row: Value[]) {
          for (const [ordinal, decode] of decoders) {
            const text = row[ordinal];
            if (typeof text === 'string') row[ordinal] = decode(text);
          }
          sink.row(row);
        },
      },
      { readOnly, describeOnly: this.request.schemaOnly },
    );
  }
}
