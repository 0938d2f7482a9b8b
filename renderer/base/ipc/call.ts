import { RowglassError, cancelled, fromErrorData } from '../../../shared/errors';
import type { CallName, HostMessage, InputOf, OutputOf, UpdateOf } from '../../../shared/ipc/contract';
import { connect } from './transport';

export interface CallOptions<Update> {
  /** Asks main to stop. The call then fails as cancelled, unless it had already finished. */
  signal?: AbortSignal;
  onUpdate?(update: Update): void;
}

const waiting = new Map<number, (message: HostMessage) => void>();
let lastId = 0;
let failure: RowglassError | undefined;

const send = connect(
  (message) => waiting.get(message.id)?.(message),
  () => {
    const message = 'Rowglass has stopped serving this page. Start it again, and open the address that it prints.';
    failure = new RowglassError('connectionLost', message);
    for (const [id, receive] of waiting) receive({ id, type: 'error', error: { kind: failure.kind, message } });
  },
);

/** The one way from the window to the main process. */
export function call<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
  { signal, onUpdate }: CallOptions<UpdateOf<Name>> = {},
): Promise<OutputOf<Name>> {
  return new Promise((resolve, reject) => {
    if (failure || signal?.aborted) return reject(failure ?? cancelled());
    const id = ++lastId;
    const cancel = (): void => send({ id, cancel: true });
    waiting.set(id, (message) => {
      if (message.type === 'update') return onUpdate?.(message.value as UpdateOf<Name>);
      waiting.delete(id);
      signal?.removeEventListener('abort', cancel);
      if (message.type === 'error') reject(fromErrorData(message.error));
      else resolve(message.value as OutputOf<Name>);
    });
    signal?.addEventListener('abort', cancel);
    send({ id, name, input });
  });
}

/** For a handle that is no longer needed, where a failure to close it would lose nothing. */
export function release(handle: string): void {
  call('handle.close', handle).catch(() => undefined);
}
