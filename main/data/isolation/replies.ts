import { setTimeout } from 'node:timers/promises';
import type { Execution, ExecutionEvent } from '../seam/driver';
import type { WireEvent } from './protocol';
import { SpoolWriter } from './spool-writer';

/** Once a read has proved long, a reply gathers several batches, since each reply wakes the parent and waits for it. */
const GATHERING = { afterReplies: 10, milliseconds: 30, bytes: 512 * 1024 };

function bytesOnWire(event: WireEvent): number {
  return event.type === 'rows' && event.content instanceof Uint8Array ? event.content.length : 0;
}

/** One execution's events, in the replies that its parent asks for. */
export class Replies {
  readonly spoolWriter = new SpoolWriter();
  private count = 0;
  /** What was too late for the last reply, or failed after it had rows to deliver. */
  private coming: Promise<ExecutionEvent[]> | undefined;

  constructor(readonly execution: Execution) {}

  async next(): Promise<WireEvent[]> {
    const events = this.taken(await (this.coming ?? this.execution.next()));
    if (++this.count <= GATHERING.afterReplies) return events;
    const deadline = setTimeout(GATHERING.milliseconds, false);
    const hasRoom = (): boolean => events.reduce((sum, event) => sum + bytesOnWire(event), 0) < GATHERING.bytes;
    while (events.at(-1)?.type === 'rows' && hasRoom()) {
      this.coming = this.execution.next();
      // Not the rows themselves, which the race would keep in memory until the deadline.
      if (!(await Promise.race([deadline, this.coming.then(Boolean, () => false)]))) break;
      events.push(...this.taken(await this.coming));
    }
    return events;
  }

  private taken(events: ExecutionEvent[]): WireEvent[] {
    this.coming = undefined;
    return events.map((event) => this.spoolWriter.toWire(event));
  }
}
