import { toErrorData } from '../../../../../shared/errors';
import type { Column, Value } from '../../../../../shared/values/value';
import type { Execution, Request, ServerFacts, Session } from '../../../seam/driver';
import { EventQueue } from '../../../seam/event-queue';
import { asExec, textCall } from '../commands/call';
import { describing } from '../commands/columns';
import { connectionLost } from '../connecting/errors';
import { BABELFISH, explainsAfter } from '../sql/babelfish';
import { OdbcExchange, type OdbcText } from './exchange';
import type { OdbcConnection } from './msnodesqlv8';
import { batchFor, takingOutputs } from './outputs';
import { plainSelect } from './plain-select';

/** A session through msnodesqlv8, for a Windows login that tedious cannot make. */
export class OdbcSession implements Session {
  server: ServerFacts = {};
  private state: { inTransaction: boolean; database?: string } = { inTransaction: false };
  private isExplaining = false;
  private closing: Promise<void> | undefined;
  private queue: EventQueue | undefined;
  private batch: OdbcExchange | undefined;

  constructor(private readonly connection: OdbcConnection) {}

  /** Some drivers begin with a limit at which the server cuts long values without a word. */
  async check(): Promise<void> {
    const rows = await this.ask({ text: 'SET TEXTSIZE 2147483647; SELECT @@VERSION' });
    if (String(rows[0]?.[0]).toUpperCase().startsWith(BABELFISH)) this.server = { variant: BABELFISH };
  }

  execute(request: Request): Execution {
    if (this.closing) throw connectionLost(undefined);
    const queue = new EventQueue({ pause: () => this.batch?.pause(), resume: () => this.batch?.resume() });
    this.queue = queue;
    let isCancelled = false;
    const run = async (): Promise<void> => {
      const text = await this.prepare(request).catch((error: unknown) => {
        if (toErrorData(error).kind === 'connectionLost') throw error;
        queue.add({ type: 'error', error: toErrorData(error) });
      });
      if (text && !isCancelled) {
        const describer = describing(queue);
        this.batch = new OdbcExchange(text, request.schemaOnly ? describer : takingOutputs(queue));
        await this.batch.run(this.connection);
        describer.finish();
        this.batch = undefined;
        await this.noteState(request);
      }
      queue.add({ type: 'end', ...this.state });
    };
    run().catch((error: Error) => queue.fail(error));
    const cancel = (): void => {
      isCancelled = true;
      this.batch?.cancel();
    };
    return { next: () => queue.next(), cancel };
  }

  async close(): Promise<void> {
    // The driver refuses to disconnect within a transaction.
    if (this.state.inTransaction && !this.closing) await this.ask({ text: 'ROLLBACK' }).catch(() => undefined);
    await this.disconnect();
  }

  abort(): void {
    this.queue?.fail(connectionLost(undefined));
    this.batch?.cancel();
    void this.disconnect();
  }

  private disconnect(): Promise<void> {
    return (this.closing ??= new Promise((resolve) => this.connection.close(resolve)));
  }

  private async prepare(request: Request): Promise<OdbcText> {
    if (request.schemaOnly) {
      const { text } = textCall(request.kind === 'procedure' ? asExec(request) : request, true);
      return { text: `EXEC sp_describe_first_result_set N'${text.replaceAll("'", "''")}'` };
    }
    const select = request.kind === 'text' && !this.isExplaining ? plainSelect(request.text) : undefined;
    const columns = select && (await this.columnsOf(textCall({ ...request, text: select.probe }, true)));
    const text = columns && select.withExactText(columns);
    return text ? { original: () => columns, ...batchFor({ ...request, text }) } : batchFor(request);
  }

  /** Gives nothing for text that fails, whose error the real run then reports. */
  private async columnsOf(probe: OdbcText): Promise<Column[] | undefined> {
    let found: Column[] | undefined;
    await this.ask({ ...probe, original: (columns) => (found = columns) });
    return found;
  }

  private async ask(text: OdbcText): Promise<Value[][]> {
    const rows: Value[][] = [];
    await new OdbcExchange(text, { add: () => undefined, addRow: (row) => rows.push(row) }).run(this.connection);
    return rows;
  }

  private async noteState({ text }: Request): Promise<void> {
    this.isExplaining = explainsAfter(text, this.server, this.isExplaining);
    if (this.isExplaining || this.closing) return;
    const [[count, database] = []] = await this.ask({ text: 'SELECT @@TRANCOUNT, DB_NAME()' });
    if (typeof count === 'bigint') this.state = { inTransaction: count > 0n, database: String(database) };
  }
}
