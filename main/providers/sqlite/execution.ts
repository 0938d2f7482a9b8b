import { setImmediate } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { lineAt } from '../../../shared/sql/tokens';
import type { Execution, ExecutionEvent, Request } from '../driver';
import { ParameterLookup } from '../parameter-lookup';
import { BATCH_LIMITS, RowBatch, weightOf } from '../row-batch';
import { translateError } from './errors';
import type { Prepared, ScriptStatement } from './script';
import { type StoredValue, describeColumn, storedValue } from './values';

type Events = Generator<ExecutionEvent, void>;

/** Runs a script's statements in turn, pausing after each full batch of rows. The first error ends it. */
export class SqliteExecution implements Execution {
  private readonly events: Events = this.runScript();
  private readonly parameters: ParameterLookup;
  private started = false;
  private cancelled = false;
  private paused = false;
  private result = -1;
  private skippedResult = -1;

  constructor(
    private readonly database: Database,
    private readonly statements: ScriptStatement[],
    private readonly request: Request,
  ) {
    this.parameters = new ParameterLookup(request.parameters);
  }

  async next(): Promise<ExecutionEvent[]> {
    // The driver is synchronous: this is the only moment at which a cancel or a timer can arrive.
    if (this.started) await setImmediate();
    this.started = true;
    this.paused = false;
    const deadline = performance.now() + BATCH_LIMITS.milliseconds;
    const events: ExecutionEvent[] = [];
    do {
      const step = this.events.next();
      if (step.done)
        return [...events, { type: 'end', inTransaction: this.database.open && this.database.inTransaction }];
      events.push(step.value);
    } while (!this.paused && performance.now() < deadline);
    return events;
  }

  cancel(): void {
    this.cancelled = true;
  }

  skipRows(result: number): void {
    this.skippedResult = result;
  }

  /** Resets a half-read statement, which would keep the database from closing. */
  release(): void {
    this.events.return();
  }

  private *runScript(): Events {
    for (const statement of this.statements) {
      if (this.cancelled) return;
      try {
        yield* this.runStatement(statement);
      } catch (error) {
        const line = lineAt(this.request.text, statement.start);
        yield { type: 'error', error: { ...translateError(error, this.database.name), line } };
        return;
      }
    }
  }

  private *runStatement(statement: ScriptStatement): Events {
    const prepared = statement.prepared ?? this.database.prepare<unknown[], StoredValue[]>(statement.text);
    const changesRows = statement.mayChangeRows && !prepared.readonly;
    if (changesRows && !prepared.reader) statement.prepared = prepared;
    if (prepared.reader) {
      this.result++;
      yield { type: 'columns', columns: prepared.columns().map(({ name, type }) => describeColumn(name, type ?? '')) };
    }
    if (this.request.schemaOnly) return;
    const bindings = this.bindings(statement);
    const count = prepared.reader ? yield* this.readRows(prepared, bindings) : prepared.run(...bindings).changes;
    yield { type: 'done', rowsAffected: changesRows ? count : -1 };
  }

  private bindings({ markers }: ScriptStatement): unknown[] {
    // The driver binds arguments faster than it does an array's elements.
    if (this.request.values) return this.request.values;
    const positional: StoredValue[] = [];
    const named: [string, StoredValue][] = [];
    for (const marker of markers) {
      const value = storedValue(this.parameters.require(marker));
      if (marker.text === '?') positional.push(value);
      else named.push([marker.text.slice(1), value]);
    }
    return named.length > 0 ? [positional, Object.fromEntries(named)] : [positional];
  }

  private *readRows(prepared: Prepared, bindings: unknown[]): Generator<ExecutionEvent, number> {
    const iterator = prepared.raw().iterate(...bindings);
    let count = 0;
    try {
      for (let more = true; more;) {
        // A statement with RETURNING is read to its end, because that is where a failed commit is reported.
        if (prepared.readonly && (this.cancelled || this.skippedResult === this.result)) break;
        const rows: StoredValue[][] = [];
        try {
          more = fill(rows, iterator, count === 0 ? BATCH_LIMITS.firstRows : BATCH_LIMITS.rows);
        } finally {
          // Rows read before an error are delivered too.
          count += rows.length;
          this.paused = more;
          if (rows.length > 0) yield { type: 'rows', batch: RowBatch.of(rows) };
        }
      }
    } finally {
      iterator.return?.();
    }
    return count;
  }
}

/** False at the end of the rows. */
function fill(rows: StoredValue[][], iterator: Iterator<StoredValue[]>, limit: number): boolean {
  const deadline = performance.now() + BATCH_LIMITS.milliseconds;
  let weight = 0;
  do {
    const step = iterator.next();
    if (step.done) return false;
    rows.push(step.value);
    weight += weightOf(step.value);
  } while (rows.length < limit && weight < BATCH_LIMITS.bytes && performance.now() < deadline);
  return true;
}
