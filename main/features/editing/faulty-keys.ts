import { toErrorData } from '../../../shared/errors';
import { queryOn } from '../../data/classes/statement';
import { writingOf } from '../../data/seam/provider';
import type { WriteSession } from './table-writer';

/** A foreign key that the engine cannot check, and that has stopped a write. */
export interface KeyFault {
  cause: string;
  /** Lets later transactions pass it. They call the result before they commit, which checks the sound keys. */
  suspend(): Promise<() => Promise<void>>;
}

export async function keyFaultOf({ connection, signal }: WriteSession, thrown: unknown): Promise<KeyFault | undefined> {
  const { faultyKeys } = writingOf(connection.provider);
  const [query, error] = [queryOn(connection, signal), toErrorData(thrown)];
  const cause = error.kind === 'engine' ? await faultyKeys?.explain(query, error) : undefined;
  return faultyKeys && cause ? { cause, suspend: () => faultyKeys.suspend(query, error) } : undefined;
}

/**
 * Runs a transaction that only adds or fills rows. Where a faulty key stops it, it runs again without that key, and
 * `remarks` says so. `work` calls `checkKeys` before it commits.
 */
export async function despiteFaultyKeys<Result>(
  session: WriteSession,
  work: (checkKeys: () => Promise<void>) => Promise<Result>,
): Promise<{ result: Result; remarks: string[] }> {
  try {
    return { result: await work(async () => undefined), remarks: [] };
  } catch (error) {
    const fault = await keyFaultOf(session, error);
    if (!fault) throw error;
    return { result: await work(await fault.suspend()), remarks: [`${fault.cause} The sound keys were checked.`] };
  }
}
