import { sameObject } from '../../../shared/catalog';
import type { RowChange } from '../../../shared/ipc/editing';
import { ask } from '../../base/controls/message-box';
import { guardClose } from '../../workspace/shell/closing';
import type { Database } from '../../workspace/shell/database';
import { type Tab, objectOf, updateTab, useWorkspace } from '../../workspace/shell/workspace';
import { ChangeSet } from './changes/change-set';
import { discard, summarize } from './changes/changes';
import { saveChanges } from './saving';

/** The changes that were made in a tab, or to its table. Without a tab, all. */
function changesIn({ state }: ChangeSet, tab?: Tab): RowChange[] {
  const table = tab && objectOf(tab);
  return [...state.changes.values()].filter(
    (change) => !tab || change.tab === tab.id || (table && sameObject(table, change.table)),
  );
}

async function confirmClosing(changeSet: ChangeSet, tab?: Tab): Promise<boolean> {
  await changeSet.settle();
  const changes = changesIn(changeSet, tab);
  if (changes.length === 0) return true;
  const others =
    changes.length < changeSet.state.changes.size
      ? '\n\nSave also writes the changes in other tabs of this database.'
      : '';
  const title = `Save the changes to ${tab?.title ?? changeSet.database.info.title}?`;
  const answer = await ask(title, `Not yet saved: ${summarize(changes)}.${others}`, ['Save', 'Discard']);
  if (answer !== 'Discard') return answer === 'Save' && saveChanges(changeSet);
  changeSet.edit((draft) =>
    discard(
      draft,
      changes.map(({ id }) => id),
    ),
  );
  await changeSet.settle();
  return true;
}

/** Marks a database's tabs that hold unsaved changes, and has them and the database ask before they close. */
export function guardChanges(database: Database): void {
  const changeSet = ChangeSet.of(database);
  const guards = new Map<string, () => void>();

  function guard(owner: string, tab?: Tab): () => void {
    return guardClose(owner, {
      // When the window closes, the database asks once for all of its tabs.
      isAtRisk: ({ window }) => !(window && tab) && changeSet.hasChanges,
      confirm: () => confirmClosing(changeSet, tab),
    });
  }

  function follow(): void {
    const { tabs, databases } = useWorkspace.getState();
    const own = tabs.filter((tab) => tab.database === database && tab.kind === 'table');
    for (const tab of own) if (!guards.has(tab.id)) guards.set(tab.id, guard(tab.id, tab));
    for (const [id, remove] of guards) if (!own.some((tab) => tab.id === id) && guards.delete(id)) remove();
    if (!databases.includes(database)) for (const stop of stops) stop();
    // Each update calls this again, so one is enough.
    const outdated = own.find((tab) => Boolean(tab.unsaved) !== changesIn(changeSet, tab).length > 0);
    if (outdated) updateTab(outdated.id, { unsaved: !outdated.unsaved });
  }

  const stops = [guard(database.handle), useWorkspace.subscribe(follow), changeSet.store.subscribe(follow)];
  follow();
}
