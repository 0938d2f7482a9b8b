import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import pg from 'pg';
import { RowglassError } from '../../../shared/errors';
import type { Report } from './errors';

export interface WireStatement {
  text: string;
  types?: number[];
  values?: (string | Buffer | null)[];
}

export interface Field {
  name: string;
  dataTypeID: number;
  dataTypeModifier: number;
}

export type TextRow = (string | null)[];

export interface Receiver {
  columns?(fields: Field[]): void;
  row?(row: TextRow): void;
}

/** The protocol messages of pg's `Connection`, which its published types leave out or spell as in older versions. */
interface Protocol extends EventEmitter {
  stream: Socket;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
  parse(statement: WireStatement): void;
  bind(statement: WireStatement): void;
  describe(subject: { type: 'S' | 'P' }): void;
  execute(): void;
  sync(): void;
  sendCopyFail(reason: string): void;
}

/** Sent ahead of a statement in its own transaction, where no SET, BEGIN or function can have undone it. */
const READ_ONLY_GUARD: WireStatement = { text: 'SET transaction_read_only = on' };
const COPIED_LINE: Field = { name: 'line', dataTypeID: 25, dataTypeModifier: -1 };
const CANCEL_TIMEOUT_MILLISECONDS = 3000;

/** A logged-in client, used one statement at a time and without pg's own conversion or buffering of rows. */
export class Wire {
  status: 'idle' | 'transaction' | 'failed' = 'idle';
  /** The settings that the server has reported as changed. */
  readonly reported = new Map<string, string>();
  onNotice: ((notice: Report) => void) | undefined;
  loss: RowglassError | undefined;
  private readonly protocol: Protocol;
  private current: { settle(): void; error?: pg.DatabaseError } | undefined;

  constructor(private readonly client: pg.Client) {
    this.protocol = client.connection as unknown as Protocol;
    client.on('notice', (notice) => this.onNotice?.(notice));
    client.on('error', (error) => this.lose(this.current?.error ?? error));
    this.protocol.on('parameterStatus', (status: { parameterName: string; parameterValue: string }) =>
      this.reported.set(status.parameterName, status.parameterValue),
    );
    // pg forgets a statement at its error, but only this message tells what became of the transaction.
    this.protocol.on('readyForQuery', ({ status }: { status: string }) => {
      this.status = status === 'I' ? 'idle' : status === 'T' ? 'transaction' : 'failed';
      this.current?.settle();
    });
  }

  get socket(): Socket {
    return this.protocol.stream;
  }

  /** Gives the command tag, such as `UPDATE 2`, once the statement is committed or has joined the transaction. */
  run(
    statement: WireStatement,
    receiver: Receiver = {},
    { readOnly = false, describeOnly = false }: { readOnly?: boolean; describeOnly?: boolean } = {},
  ): Promise<string> {
    if (this.loss) return Promise.reject(this.loss);
    const { protocol } = this;
    // A failed transaction refuses the guard, and everything else but a rollback.
    const guarded = readOnly && this.status !== 'failed';
    return new Promise((resolve, reject) => {
      let tag = '';
      const onCopyOut = (): void => receiver.columns?.([COPIED_LINE]);
      const current: NonNullable<Wire['current']> = {
        settle: () => {
          this.current = undefined;
          protocol.off('copyOutResponse', onCopyOut);
          if (this.loss ?? current.error) reject(this.loss ?? current.error);
          else resolve(tag);
        },
      };
      this.current = current;
      protocol.on('copyOutResponse', onCopyOut);
      const exchange = {
        submit: (): void => this.send(guarded ? [READ_ONLY_GUARD, statement] : [statement], describeOnly),
        handleRowDescription: ({ fields }: { fields: Field[] }): void => receiver.columns?.(fields),
        handleDataRow: ({ fields }: { fields: TextRow }): void => receiver.row?.(fields),
        handleCopyData: ({ chunk }: { chunk: Buffer }): void => receiver.row?.([String(chunk).replace(/\n$/, '')]),
        handleCommandComplete: ({ text }: { text: string }): string => (tag = text),
        handleError: (error: Error): void => void (error instanceof pg.DatabaseError && (current.error = error)),
        handleCopyInResponse(): void {
          protocol.sendCopyFail('Rowglass sends no data to COPY. Import the file instead, or use INSERT.');
          // The server ignored the first one while it waited for data.
          protocol.sync();
        },
        handleEmptyQuery: (): void => undefined,
        handleReadyForQuery: (): void => undefined,
      };
      this.client.query(exchange);
    });
  }

  /** For statements of our own, whose results are small. */
  async rows(text: string, values: string[] = []): Promise<TextRow[]> {
    const rows: TextRow[] = [];
    await this.run({ text, values }, { row: (row) => rows.push(row) });
    return rows;
  }

  /** Asks over a second connection. Once that has closed, the request can no longer hit a later statement. */
  requestCancel(): Promise<void> {
    const { host, port, ssl, processID, secretKey } = this.client as pg.Client & {
      processID: number;
      secretKey: number;
    };
    const second = new pg.Connection({ ssl }) as unknown as Protocol;
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        second.stream.destroy();
        resolve();
      };
      const timer = setTimeout(finish, CANCEL_TIMEOUT_MILLISECONDS);
      if (ssl) second.on('connect', () => second.requestSsl());
      second.on(ssl ? 'sslconnect' : 'connect', () => second.cancel(processID, secretKey));
      second.on('error', finish).on('end', finish);
      second.connect(host.startsWith('/') ? `${host}/.s.PGSQL.${port}` : port, host);
    });
  }

  async close(): Promise<void> {
    if (!this.loss) await this.client.end();
  }

  abort(): void {
    this.lose(new Error('it was closed by Rowglass'));
  }

  private send(statements: WireStatement[], describeOnly: boolean): void {
    const { protocol } = this;
    protocol.stream.cork();
    for (const statement of describeOnly ? statements.slice(-1) : statements) {
      protocol.parse(statement);
      if (!describeOnly) protocol.bind(statement);
      protocol.describe({ type: describeOnly ? 'S' : 'P' });
      if (!describeOnly) protocol.execute();
    }
    protocol.sync();
    protocol.stream.uncork();
  }

  private lose(cause: Error & { code?: string }): void {
    const message = `The connection to the server was lost (${cause.message}). Check that it is running, then try again.`;
    this.loss ??= new RowglassError('connectionLost', message, cause.code ? { code: cause.code } : {});
    this.socket.destroy();
    this.current?.settle();
  }
}
