import type { Value } from '../../../shared/values/value';
import type { ExecutionEvent } from '../driver';
import { BATCH_LIMITS, RowBatch, weightOf } from '../row-batch';

/** The source of the events, which is held back while its reader is behind. */
export interface Flow {
  pause(): void;
  resume(): void;
}

/** A loop that prints or writes without end must be held back too. */
const MOST_WAITING_EVENTS = 1000;

/** Turns a driver that pushes rows into batches that are pulled. */
export class EventQueue {
  flow: Flow | undefined;
  private events: ExecutionEvent[] = [];
  private rows: Value[][] = [];
  private weight = 0;
  private rowLimit: number = BATCH_LIMITS.firstRows;
  private isDue = false;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;
  private timer: NodeJS.Timeout | undefined;

  add(event: ExecutionEvent): void {
    this.closeBatch();
    this.events.push(event);
    if (event.type === 'columns') this.rowLimit = BATCH_LIMITS.firstRows;
    if (event.type === 'end') this.deliver();
    else if (this.events.length >= MOST_WAITING_EVENTS) this.holdBack();
    else this.deliverSoon();
  }

  addRow(row: Value[]): void {
    this.rows.push(row);
    this.weight += weightOf(row);
    if (this.rows.length < this.rowLimit && this.weight < BATCH_LIMITS.bytes) return this.deliverSoon();
    this.closeBatch();
    this.rowLimit = BATCH_LIMITS.rows;
    this.holdBack();
  }

  /** What arrived before the failure is still delivered. */
  fail(error: Error): void {
    this.failure = error;
    this.deliver();
  }

  async next(): Promise<ExecutionEvent[]> {
    if (!this.isDue && !this.failure) await new Promise<void>((resolve) => (this.wake = resolve));
    this.closeBatch();
    const { events } = this;
    if (events.length === 0 && this.failure) throw this.failure;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.events = [];
    this.weight = 0;
    this.isDue = false;
    this.flow?.resume();
    return events;
  }

  private closeBatch(): void {
    if (this.rows.length > 0) this.events.push({ type: 'rows', batch: RowBatch.of(this.rows) });
    this.rows = [];
  }

  private holdBack(): void {
    this.flow?.pause();
    this.deliver();
  }

  /** A short command goes out whole with its end, and a slow one shows what it has. */
  private deliverSoon(): void {
    this.timer ??= setTimeout(() => this.deliver(), BATCH_LIMITS.milliseconds);
  }

  private deliver(): void {
    clearTimeout(this.timer);
    this.isDue = true;
    this.wake?.();
    this.wake = undefined;
  }
}
