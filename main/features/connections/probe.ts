import { once } from 'node:events';
import { cancelled, toErrorData } from '../../../shared/errors';
import { Connection } from '../../data/classes/connection';
import { queryOn } from '../../data/classes/statement';
import type { Target } from '../../data/targets/target';
import { serverForm } from './target-text';
import { inDatabase } from './user-target';

/** Logs in for one question. A login cannot be interrupted, so a cancelled one is left to end by itself. */
export function probe<Answer>(
  target: Target,
  signal: AbortSignal,
  ask: (connection: Connection) => Promise<Answer>,
): Promise<Answer> {
  async function run(): Promise<Answer> {
    await using connection = new Connection({ ...target, browsing: true }, { isolated: true });
    await connection.open();
    signal.throwIfAborted();
    return await ask(connection);
  }
  return Promise.race([run(), once(signal, 'abort').then(() => Promise.reject(cancelled()))]);
}

/** Works also while the target names a database that does not exist, as it does while one is being looked for. */
export async function listDatabases(target: Target, signal: AbortSignal): Promise<string[]> {
  const list = (connection: Connection): Promise<string[]> =>
    connection.provider.catalog.databases(queryOn(connection, signal));
  try {
    return await probe(target, signal, list);
  } catch (error) {
    const { kind, code } = toErrorData(error);
    const common = serverForm(target.provider)?.commonDatabase;
    // A second try with a wrong password would count towards locking the account.
    if (!common || kind !== 'engine' || code === 'LOGIN_FAILED') throw error;
    return probe(inDatabase(target, common), signal, list);
  }
}
