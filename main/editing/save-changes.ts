import { toErrorData } from '../../shared/errors';
import type { RowChange, SaveOutcome } from '../../shared/ipc/editing';
import { queryOn, readRows } from '../data/statement';
import type { JobContext } from '../jobs/job';
import type { Target } from '../providers/target';
import { checkChanges } from './check-changes';
import { CommitMark } from './commit-mark';
import { findConflicts } from './conflicts';
import { explainFailure } from './explain-failure';
import { RowWriter } from './row-writer';
import { SavePlan } from './save-plan';
import type { Read } from './table-sql';

const LOCK_WAIT_MILLISECONDS = 3000;

interface SaveRequest {
  target: Target;
  changes: RowChange[];
  /** The journal's, with the staged files. */
  folder: string;
}

/** Writes all of the changes in one transaction, or none. */
export async function saveChanges({ target, changes, folder }: SaveRequest, context: JobContext): Promise<SaveOutcome> {
  const { signal, progress } = context;
  await using connection = await context.connect(target);
  const { provider } = connection;
  const query = queryOn(connection, signal);
  const read: Read = (statement) => readRows(connection, statement, signal);
  const plan = await SavePlan.read(provider, query, changes);
  const problem = checkChanges(plan);
  if (problem) return { kind: 'failed', problem };

  const mark = new CommitMark(folder);
  let current: RowChange | undefined;
  let isCommitting = false;
  try {
    await using transaction = await connection.beginTransaction();
    const { rowLocks } = provider.writing;
    if (rowLocks) await read({ text: rowLocks.limitWait(LOCK_WAIT_MILLISECONDS) });
    const conflicts = await findConflicts(read, plan);
    if (conflicts.length > 0) return { kind: 'conflicts', conflicts };
    const writer = new RowWriter(read, plan, folder);
    for (const [done, change] of plan.changes.entries()) {
      progress({ done, total: changes.length, unit: 'rows' });
      current = change;
      await writer.write(change);
    }
    current = undefined;
    await mark.set();
    isCommitting = true;
    await transaction.commit();
    return { kind: 'saved', rows: changes.length, keys: Array.from(writer.keys, ([id, key]) => ({ id, key })) };
  } catch (error) {
    const data = toErrorData(error);
    if (isCommitting && data.kind !== 'engine') return { kind: 'unknown' };
    if (isCommitting) await mark.clear();
    if (data.kind === 'cancelled' || data.kind === 'connectionLost') throw error;
    return { kind: 'failed', problem: await explainFailure({ plan, read, query }, data, current) };
  }
}
