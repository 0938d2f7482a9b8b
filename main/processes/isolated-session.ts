import { toErrorData } from '../../shared/errors';
import type { Execution, ExecutionEvent, Request, Session } from '../providers/driver';
import { RowBatch } from '../providers/row-batch';
import type { Target } from '../providers/target';
import { ConnectionProcess } from './connection-process';
import type { WireEvent } from './protocol';

function fromWire(event: WireEvent): ExecutionEvent {
  return event.type === 'rows' ? { type: 'rows', batch: RowBatch.fromBytes(event.count, event.bytes) } : event;
}

/** With fewer, the process stands idle whenever its parent pauses to collect garbage or to write. */
const MOST_AHEAD = 4;

class IsolatedExecution implements Execution {
  skipRows?: (result: number) => void;
  private readonly coming: Promise<WireEvent[]>[];
  private replies = 0;

  constructor(
    private readonly process: ConnectionProcess,
    request: Request,
  ) {
    const first = process.call('execute', request).then(({ events, skipsRows }) => {
      if (skipsRows) this.skipRows = (result): void => process.notify('skipRows', result);
      return events;
    });
    this.coming = [first];
  }

  async next(): Promise<ExecutionEvent[]> {
    const events = await (this.coming.shift() ?? this.process.call('next'));
    // A caller who came back for more will want the rest: the process reads on while this batch is used.
    const ahead = events.at(-1)?.type === 'end' ? 0 : Math.min(this.replies++, MOST_AHEAD);
    while (this.coming.length < ahead) {
      const reply = this.process.call('next');
      reply.catch(() => undefined);
      this.coming.push(reply);
    }
    return events.map(fromWire);
  }

  cancel(): void {
    this.process.notify('cancel');
  }
}

/** A session whose driver runs in a connection process. */
export async function openIsolatedSession(target: Target): Promise<Session> {
  const process = ConnectionProcess.take();
  try {
    // The process serves this one session and then ends, so a pool there would only cost logins.
    await process.call('open', { ...target, settings: { ...target.settings, pooling: 'false' } });
  } catch (error) {
    await process.kill();
    throw error;
  }
  return {
    execute: (request) => new IsolatedExecution(process, request),
    async close(): Promise<void> {
      try {
        await process.call('close');
      } catch (error) {
        // A session that is already lost has nothing left to close.
        if (toErrorData(error).kind !== 'connectionLost') throw error;
      } finally {
        await process.kill();
      }
    },
    abort: () => void process.kill(),
  };
}
