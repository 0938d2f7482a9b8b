import { type ErrorData, type RowglassError, cancelled, fromErrorData, toErrorData } from '../../../shared/errors';
import type { Value } from '../../../shared/values/value';
import type { EngineMessage, Execution, ExecutionEvent } from '../seam/driver';

export type ResultEvent = Extract<ExecutionEvent, { type: 'columns' | 'rows' | 'done' | 'end' }>;
type EndEvent = Extract<ExecutionEvent, { type: 'end' }>;

/** What a data reader reads from. */
export interface ResultSource {
  readonly recordsAffected: number;
  /** Gives `end` for ever once the results are over. */
  take(): Promise<ResultEvent>;
  /** The unread rows of the current result are not wanted. */
  skipRows(): void;
  /** Runs to the end, and throws any error that has not been thrown yet. */
  finish(): Promise<void>;
}

export interface RunListener {
  message(message: EngineMessage): void;
  statementCompleted(rowsAffected: number): void;
  output(index: number, value: Value): void;
  /** When present, takes the engine's errors in place of their being thrown. */
  error?(error: RowglassError): void;
}

/** The connection's side of a run. Each call frees the connection, and says whether a transaction was lost. */
export interface RunOwner {
  ended(event: EndEvent, failed: boolean): { rolledBack: boolean };
  /** `deliberately` when the session was given up to stop a command. */
  lost(deliberately: boolean): { rolledBack: boolean };
}

export interface RunOptions {
  /** Seconds of waiting for the engine in all, or 0. Time that the caller spends between reads does not count. */
  timeout: number;
  /** Milliseconds that the engine gets to obey a cancel before its session is given up. */
  grace: number;
  listener: RunListener;
}

/** Closing early cancels a server's request only when this much is left, so that short commands run to their end. */
const DRAINED_ON_CLOSE = { batches: 2, milliseconds: 500 };
const LONGEST_TIMER = 2 ** 31 - 1;

/** One execution of a command: the rules for timeouts, cancelling and errors, written once for all providers. */
export class Run implements ResultSource {
  recordsAffected = -1;
  private queue: ExecutionEvent[] = [];
  private fetching: Promise<void> | undefined;
  private end: EndEvent | undefined;
  private failure: ErrorData | undefined;
  private sawError = false;
  private stopping = false;
  private gaveUp = false;
  private graceTimer: NodeJS.Timeout | undefined;
  private waited = 0;
  private result = -1;
  private inResult = false;

  constructor(
    private readonly execution: Execution,
    private readonly abortSession: () => void,
    private readonly owner: RunOwner,
    private readonly options: RunOptions,
  ) {}

  async take(): Promise<ResultEvent> {
    for (;;) {
      if (this.end) return this.conclude(this.end);
      const event = this.queue.shift();
      if (!event) await (this.fetching ??= this.fetch());
      else if (this.apply(event) && !this.failure && !this.stopping) return event;
    }
  }

  skipRows(): void {
    this.execution.skipRows?.(this.result);
  }

  async finish(): Promise<void> {
    const abandon = (): void => (this.inResult && !this.execution.skipRows ? this.stop() : undefined);
    const timer = setTimeout(abandon, DRAINED_ON_CLOSE.milliseconds);
    try {
      for (let batches = 0; ;) {
        if (this.inResult) this.skipRows();
        const event = await this.take();
        if (event.type === 'end') return;
        if (event.type === 'rows' && ++batches > DRAINED_ON_CLOSE.batches) abandon();
      }
    } finally {
      clearTimeout(timer);
    }
  }

  cancel(): void {
    this.stop(toErrorData(cancelled()));
  }

  /** For a connection that is closing: stops the work, and leaves the error to whoever waits for it. */
  async settle(): Promise<void> {
    this.cancel();
    while (!this.end) {
      const event = this.queue.shift();
      if (event) this.apply(event);
      else await (this.fetching ??= this.fetch());
    }
  }

  /** Without a reason, being stopped is no failure in itself. */
  stop(reason?: ErrorData): void {
    // A command whose end has arrived can no longer be stopped, and must not be reported as if it had been.
    if (this.end || this.stopping || this.queue.at(-1)?.type === 'end') return;
    this.stopping = true;
    this.failure ??= reason;
    this.execution.cancel();
    this.watchForStop();
  }

  private watchForStop(): void {
    if (!this.stopping || !this.fetching) return;
    this.graceTimer ??= setTimeout(() => {
      this.gaveUp = true;
      this.abortSession();
    }, this.options.grace);
  }

  private async fetch(): Promise<void> {
    const { timeout } = this.options;
    const started = performance.now();
    const left = Math.min(timeout * 1000 - this.waited, LONGEST_TIMER);
    const timer = timeout > 0 ? setTimeout(() => this.stop(timedOut(timeout)), Math.max(left, 0)) : undefined;
    try {
      const events = this.execution.next();
      queueMicrotask(() => this.watchForStop());
      this.queue = await events;
    } catch (error) {
      this.loseSession(error);
    } finally {
      clearTimeout(timer);
      this.waited += performance.now() - started;
      this.fetching = undefined;
    }
  }

  /** True for the events that a reader needs. */
  private apply(event: ExecutionEvent): event is ResultEvent {
    const { listener } = this.options;
    switch (event.type) {
      case 'columns':
        this.result++;
        this.inResult = true;
        return true;
      case 'rows':
        return true;
      case 'done':
        this.inResult = false;
        if (event.rowsAffected >= 0) this.recordsAffected = Math.max(this.recordsAffected, 0) + event.rowsAffected;
        listener.statementCompleted(event.rowsAffected);
        return true;
      case 'message':
        listener.message(event.message);
        return false;
      case 'output':
        listener.output(event.index, event.value);
        return false;
      case 'error':
        this.sawError = true;
        if (this.stopping && event.error.kind === 'cancelled') return false;
        if (listener.error) listener.error(fromErrorData(event.error));
        else this.failure ??= event.error;
        return false;
      case 'end':
        this.close(event, this.owner.ended(event, this.sawError || this.stopping).rolledBack);
        return false;
    }
  }

  private loseSession(error: unknown): void {
    const { rolledBack } = this.owner.lost(this.gaveUp);
    if (!this.gaveUp) this.failure = toErrorData(error);
    else if (this.failure) {
      const message = `${this.failure.message} The connection was reset to stop it, so temporary tables are gone.`;
      this.failure = { ...this.failure, message, code: 'SESSION_RESET' };
    } else if (rolledBack) {
      // Closing a reader does not usually fail, but it must not lose a transaction in silence.
      this.failure = toErrorData(cancelled());
    }
    this.close({ type: 'end', inTransaction: false }, rolledBack);
  }

  private close(end: EndEvent, rolledBack: boolean): void {
    clearTimeout(this.graceTimer);
    this.end = end;
    this.inResult = false;
    if (!this.failure || !rolledBack) return;
    const separator = /[.!?)]$/.test(this.failure.message) ? ' ' : '. ';
    const message = `${this.failure.message}${separator}The open transaction was rolled back.`;
    this.failure = { ...this.failure, message, rolledBack };
  }

  private conclude(end: EndEvent): EndEvent {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw fromErrorData(failure);
    return end;
  }
}

function timedOut(seconds: number): ErrorData {
  return {
    kind: 'timedOut',
    message: `The command timed out after ${seconds} s. Raise its timeout, or set it to 0 for none.`,
  };
}
