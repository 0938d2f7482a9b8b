import { cancelled, toErrorData } from '../../shared/errors';
import type { Progress } from '../../shared/progress';
import { ConnectionProcess } from '../processes/connection-process';
import type { JOB_GROUPS } from './groups';
import type { Job } from './job';

type Groups = typeof JOB_GROUPS;
type Jobs<Group extends keyof Groups> = Awaited<ReturnType<Groups[Group]>>;
type InputOf<Definition> = Definition extends Job<infer Input, unknown> ? Input : never;
type OutputOf<Definition> = Definition extends Job<never, infer Output> ? Output : never;

export interface JobControl {
  signal?: AbortSignal;
  progress?(progress: Progress): void;
}

const GRACE_MILLISECONDS = 700;

/** Runs a job in a process of its own, which is gone by the time the promise settles. */
export async function runJob<Group extends keyof Groups, Name extends keyof Jobs<Group> & string>(
  group: Group,
  name: Name,
  input: InputOf<Jobs<Group>[Name]>,
  { signal, progress }: JobControl = {},
): Promise<OutputOf<Jobs<Group>[Name]>> {
  signal?.throwIfAborted();
  const process = ConnectionProcess.take();
  process.onProgress = (report): void => progress?.(report as Progress);
  let timer: NodeJS.Timeout | undefined;
  const cancel = (): void => {
    process.notify('cancel');
    timer = setTimeout(() => void process.kill(), GRACE_MILLISECONDS);
  };
  signal?.addEventListener('abort', cancel);
  try {
    return (await process.call('runJob', group, name, input)) as OutputOf<Jobs<Group>[Name]>;
  } catch (error) {
    throw signal?.aborted && toErrorData(error).kind === 'connectionLost' ? cancelled() : error;
  } finally {
    signal?.removeEventListener('abort', cancel);
    clearTimeout(timer);
    await process.kill();
  }
}
