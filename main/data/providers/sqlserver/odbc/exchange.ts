import { toErrorData } from '../../../../../shared/errors';
import type { Column, Value } from '../../../../../shared/values/value';
import type { Sink } from '../commands/execution';
import { connectionLost } from '../connecting/errors';
import { type OdbcConnection, type OdbcError, type OdbcQuery, plainMessage, sqlStateOf } from './msnodesqlv8';
import { odbcColumn, odbcValue, refuseLossy } from './values';

const MAY_CHANGE_ROWS = /\b(INSERT|UPDATE|DELETE|MERGE|EXEC|EXECUTE)\b/i;

export interface OdbcText {
  text: string;
  addedLines?: number;
  /** What a result's columns were before they were asked for as text. */
  original?(columns: Column[]): Column[] | undefined;
}

/** One batch and its reply, as every event but `end`. */
export class OdbcExchange {
  private query: OdbcQuery | undefined;
  private columns: Column[] | undefined;
  private row: Value[] = [];
  private isStopping = false;
  private isStopped = false;
  private loss: string | undefined;

  constructor(
    private readonly batch: OdbcText,
    private readonly sink: Sink,
  ) {}

  /** Rejects only when the connection is lost. */
  async run(connection: OdbcConnection): Promise<void> {
    const query = (this.query = connection.queryRaw(this.batch.text));
    query.on('meta', (columns) => this.guard(() => this.openResult(columns.map(odbcColumn))));
    query.on('column', (ordinal, value) => this.guard(() => this.addValue(ordinal, value)));
    query.on('rowcount', (rowsAffected) => {
      this.closeResult();
      // A driver may report 0 for a statement that has no count, such as DECLARE.
      if (rowsAffected > 0 || (rowsAffected === 0 && MAY_CHANGE_ROWS.test(this.batch.text)))
        this.sink.add({ type: 'done', rowsAffected });
    });
    query.on('info', (info) => this.sink.add({ type: 'message', message: { text: plainMessage(info) } }));
    query.on('error', (error) => this.addError(error));
    await new Promise<void>((resolve) => query.on('free', resolve));
    this.query = undefined;
    if (this.loss !== undefined) throw connectionLost(this.loss);
    this.closeResult();
  }

  pause(): void {
    if (!this.isStopping) this.query?.pauseQuery();
  }

  resume(): void {
    if (!this.isStopped) this.query?.resumeQuery();
  }

  /** The package can stop a statement only while it delivers a result, so this takes effect with the next value. */
  cancel(): void {
    this.isStopping = true;
    this.resume();
  }

  private guard(receive: () => void): void {
    try {
      if (!this.isStopping) receive();
    } catch (error) {
      this.sink.add({ type: 'error', error: toErrorData(error) });
      this.isStopping = true;
    }
    if (!this.isStopping || this.isStopped) return;
    this.isStopped = true;
    this.query?.pauseQuery();
    this.query?.cancelQuery(() => undefined);
  }

  private openResult(columns: Column[]): void {
    this.closeResult();
    const original = this.batch.original?.(columns);
    columns.forEach(refuseLossy);
    this.columns = original ?? columns;
    this.sink.add({ type: 'columns', columns: this.columns });
  }

  private addValue(ordinal: number, value: unknown): void {
    const { columns = [] } = this;
    const column = columns[ordinal];
    if (!column || this.row.push(odbcValue(value, column)) < columns.length) return;
    this.sink.addRow(this.row);
    this.row = [];
  }

  private closeResult(): void {
    if (this.columns) this.sink.add({ type: 'done', rowsAffected: -1 });
    this.columns = undefined;
  }

  private addError(error: OdbcError): void {
    const { code: number, severity, procName: procedure, lineNumber = 0 } = error;
    const message = plainMessage(error);
    if (sqlStateOf(error).startsWith('08')) this.loss = message;
    if (this.isStopped || this.loss !== undefined) return;
    const line = procedure ? lineNumber : lineNumber - (this.batch.addedLines ?? 0);
    const place = { ...(line > 0 && { line }), ...(procedure && { procedure }) };
    const details = { code: String(number), number, class: severity, ...place };
    this.sink.add({ type: 'error', error: { kind: 'engine', message, ...details } });
  }
}
