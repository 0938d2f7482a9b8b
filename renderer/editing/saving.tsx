import { isCancellation, messageOf } from '../../shared/errors';
import type { Problem, SaveOutcome } from '../../shared/ipc/editing';
import { ask, inform } from '../controls/message-box';
import { Notice } from '../controls/notice';
import { withProgress } from '../controls/progress-dialog';
import { call } from '../ipc/call';
import { activeRecords } from '../records/active-records';
import type { ChangeSet } from './change-set';
import { moveToChange, showChange } from './show-change';

async function trySave(changeSet: ChangeSet, repeat: boolean): Promise<SaveOutcome> {
  const { store } = changeSet;
  const request = { journal: await changeSet.journal, changes: [...changeSet.state.changes.values()], repeat };
  store.setState({ isSaving: true, problem: undefined });
  try {
    const outcome = await withProgress('Saving', (options) => call('editing.save', request, options));
    if (outcome.kind === 'saved') changeSet.noteSaved(outcome);
    return outcome;
  } catch (error) {
    if (isCancellation(error)) throw error;
    return { kind: 'failed', problem: { message: messageOf(error) } };
  } finally {
    store.setState({ isSaving: false });
  }
}

async function reportProblem(changeSet: ChangeSet, problem: Problem): Promise<void> {
  const change = changeSet.state.changes.get(problem.id ?? '');
  const [column] = problem.columns ?? [];
  changeSet.store.setState({ problem });
  const message = (
    <>
      <Notice>{change ? `${change.title}: ${problem.message}` : problem.message}</Notice>
      <p>The database is unchanged, and your edits are still here.</p>
    </>
  );
  const title = 'Nothing was saved';
  if (!change || moveToChange(activeRecords(), change, column)) return inform(title, message);
  if (await ask(title, message, ['Show the row'])) await showChange(changeSet.database, change, column);
}

async function wantsToRepeat(changeSet: ChangeSet): Promise<boolean> {
  const answer = await ask(
    'The outcome of the save is unknown',
    `The connection was lost, or Rowglass stopped, during the commit. So ${changeSet.database.info.title} holds either all of these changes or none of them.\n\nLook at the rows. If the changes are there, revert them here. Saving again could add new rows twice.`,
    ['Look at the rows', 'Save again'],
  );
  if (answer === 'Look at the rows') changeSet.database.rowsChanged();
  return answer === 'Save again';
}

/** The one way to save. True when nothing is left unsaved. */
export async function saveChanges(changeSet: ChangeSet): Promise<boolean> {
  await changeSet.settle();
  let repeat = false;
  while (changeSet.state.changes.size > 0) {
    if (changeSet.state.isSaving) return false;
    const outcome = await trySave(changeSet, repeat);
    if (outcome.kind === 'saved') return true;
    if (outcome.kind === 'failed') return reportProblem(changeSet, outcome.problem).then(() => false);
    repeat = outcome.kind === 'unknown';
    const goesOn =
      outcome.kind === 'unknown'
        ? await wantsToRepeat(changeSet)
        : await (await import('./conflict-dialog')).resolveConflicts(changeSet, outcome.conflicts);
    if (!goesOn) return false;
    if (outcome.kind === 'conflicts') changeSet.database.rowsChanged();
  }
  return true;
}
