import { misuse } from '../../../shared/errors';
import type { Column, Value } from '../../../shared/values/value';
import { RowBatch, decodeRows } from '../seam/row-batch';
import { DataRecord, type Field } from './data-record';
import type { ResultEvent, ResultSource } from './run';

export type CommandBehavior = 'closeConnection' | 'singleRow' | 'singleResult' | 'schemaOnly';

/** The children of a SHAPE command arrive as a reader of their own. */
export type FieldValue = Value | DataReader;

/** Reads a command's results forward, holding one batch of rows at a time. */
export class DataReader extends DataRecord implements AsyncDisposable, AsyncIterable<FieldValue[]> {
  private resultColumns: readonly Column[] = [];
  private rows: readonly Value[][] = [];
  private index = -1;
  /** Taken from the source and not yet used: the next batch, or whatever ended the result. */
  private ahead: ResultEvent | undefined;
  private resultHasRows = false;
  private closing: Promise<void> | undefined;

  /** @internal */
  constructor(
    private readonly source: ResultSource,
    private readonly behaviors: readonly CommandBehavior[] = [],
    private readonly onClose?: () => Promise<void>,
  ) {
    super();
  }

  get hasRows(): boolean {
    return this.resultHasRows;
  }

  get isClosed(): boolean {
    return this.closing !== undefined;
  }

  /** The rows changed by the statements passed so far, or -1 when none was DML. Final once the reader is closed. */
  get recordsAffected(): number {
    return this.source.recordsAffected;
  }

  async read(): Promise<boolean> {
    this.checkOpen();
    if (++this.index < this.rows.length) return true;
    this.rows = (await this.readBatch())?.rows ?? [];
    this.index = 0;
    return this.rows.length > 0;
  }

  /** @internal The next rows in bulk, for spools and exports. Not to be mixed with `read`. */
  async readBatch(): Promise<RowBatch | undefined> {
    this.checkOpen();
    this.rows = [];
    const event = await this.peek();
    if (event.type !== 'rows') return undefined;
    if (!this.behaviors.includes('singleRow')) {
      this.ahead = undefined;
      return event.batch;
    }
    this.ahead = { type: 'done', rowsAffected: -1 };
    return RowBatch.of(event.batch.rows.slice(0, 1));
  }

  /** Moves to the next statement that returns rows. False when there is none. */
  async nextResult(): Promise<boolean> {
    this.checkOpen();
    const single = this.behaviors.includes('singleResult') || this.behaviors.includes('singleRow');
    while (await this.advance()) if (!single) return true;
    return false;
  }

  getValue(field: Field): FieldValue {
    const value = this.value(field);
    return value !== null && this.column(field).valueType === 'rows' ? this.getData(field) : value;
  }

  getValues(): FieldValue[] {
    return this.row.map((_, ordinal) => this.getValue(ordinal));
  }

  /** The child rows in a column of a SHAPE command. */
  getData(field: Field): DataReader {
    return this.get(field, 'rows', (value, { children }) =>
      children && value instanceof Uint8Array ? DataReader.over(children, decodeRows(value)) : undefined,
    );
  }

  /** Frees the connection. Throws an error of a statement that the reader had not reached. */
  close(): Promise<void> {
    if (this.closing) return this.closing.catch(() => undefined);
    this.closing = this.source.finish().finally(this.onClose);
    return this.closing;
  }

  /** The values of each remaining row of the current result. */
  async *[Symbol.asyncIterator](): AsyncGenerator<FieldValue[], void> {
    while (await this.read()) yield this.getValues();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  async start(): Promise<void> {
    await this.advance();
  }

  /** @internal The connection is taking itself back. */
  abandon(): void {
    this.closing ??= Promise.resolve();
  }

  protected get columns(): readonly Column[] {
    this.checkOpen();
    return this.resultColumns;
  }

  protected get row(): readonly Value[] {
    this.checkOpen();
    const row = this.rows[this.index];
    if (!row) throw misuse('There is no current row. Call read() first, and use the row only when it gives true.');
    return row;
  }

  protected get nearestRow(): readonly Value[] | undefined {
    return this.rows[this.index] ?? (this.ahead?.type === 'rows' ? this.ahead.batch.rows[0] : undefined);
  }

  private static over(columns: Column[], rows: Value[][]): DataReader {
    const end: ResultEvent = { type: 'end', inTransaction: false };
    const nothing = async (): Promise<void> => undefined;
    const reader = new DataReader({ recordsAffected: -1, take: async () => end, skipRows: nothing, finish: nothing });
    reader.resultColumns = columns;
    reader.rows = rows;
    reader.resultHasRows = rows.length > 0;
    return reader;
  }

  private async peek(): Promise<ResultEvent> {
    return (this.ahead ??= await this.source.take());
  }

  private async advance(): Promise<boolean> {
    if (this.ahead?.type !== 'columns') this.source.skipRows();
    this.resultColumns = [];
    this.rows = [];
    this.resultHasRows = false;
    for (let event = await this.peek(); event.type !== 'end'; event = await this.peek()) {
      this.ahead = undefined;
      if (event.type !== 'columns') continue;
      this.resultColumns = event.columns;
      this.resultHasRows = (await this.peek()).type === 'rows';
      return true;
    }
    return false;
  }

  private checkOpen(): void {
    if (this.closing) throw misuse('The DataReader is closed. Run the command again to read more.');
  }
}
