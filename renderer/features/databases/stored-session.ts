import { messageOf } from '../../../shared/errors';
import type { Session } from '../../../shared/ipc/settings';
import { call } from '../../base/ipc/call';
import type { Database } from '../../workspace/shell/database';
import { postNotice } from '../../workspace/shell/notices';
import { activateTab, useWorkspace } from '../../workspace/shell/workspace';
import { knownAs } from './opening';

const SAVE_DELAY_MILLISECONDS = 300;

/** Databases of the last session that are not open again. Their tabs, which may hold unsaved text, wait for them. */
let notReopened: Session = [];
let timer: number | undefined;
/** What was last sent, and what was last stored: after a failure, the next save makes up for it. */
let sentText = '';
let storedTabs = new Map<string, string>();

function tabTexts(session: Session): Map<string, string> {
  return new Map(session.flatMap(({ tabs }) => tabs.map((tab) => [tab.id, JSON.stringify(tab)])));
}

export async function saveSession(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  const { databases, tabs, activeTabId: activeTab } = useWorkspace.getState();
  const open = databases.map((database) => ({
    ...knownAs(database),
    tabs: tabs
      .filter((tab) => tab.database === database && !tab.isTransient)
      .map(({ id, kind, title, state }) => ({ id, kind, title, state })),
  }));
  const text = JSON.stringify([[...open, ...notReopened], activeTab]);
  if (text === sentText) return;
  sentText = text;
  // Through JSON, which drops what is undefined.
  const [session] = JSON.parse(text) as [Session];
  const [before, now] = [storedTabs, tabTexts(session)];
  const changedTabs = [...now.keys()].filter((id) => now.get(id) !== before.get(id));
  const closedTabs = [...before.keys()].filter((id) => !now.has(id));
  storedTabs = now;
  await call('session.change', { session, activeTab, changedTabs, closedTabs }).catch((error: unknown) => {
    sentText = '';
    for (const id of [...changedTabs, ...closedTabs]) storedTabs.set(id, '');
    postNotice(messageOf(error));
  });
}

function restoreTabs(databases: Database[]): void {
  for (const database of databases) {
    const stored = notReopened.find(
      ({ target, readOnly }) => target === database.info.target && readOnly === database.info.readOnly,
    );
    if (!stored) continue;
    notReopened = notReopened.filter((other) => other !== stored);
    useWorkspace.setState(({ tabs }) => ({ tabs: [...tabs, ...stored.tabs.map((tab) => ({ ...tab, database }))] }));
    if (!useWorkspace.getState().activeTabId) activateTab(stored.tabs[0]?.id);
  }
}

/** From now on a database gets its stored tabs back when it opens, and every change to the workspace is stored. */
export function keepSession(stored: Session): void {
  notReopened = stored;
  storedTabs = tabTexts(stored);
  useWorkspace.subscribe(({ databases }, before) => {
    if (databases !== before.databases) restoreTabs(databases);
    timer ??= window.setTimeout(() => void saveSession(), SAVE_DELAY_MILLISECONDS);
  });
  window.addEventListener('beforeunload', () => timer !== undefined && void saveSession());
}

/** What has not been opened again by now stays closed at the next start too. */
export function leaveRestClosed(): void {
  notReopened = notReopened.filter(({ tabs }) => tabs.length > 0).map((known) => ({ ...known, closed: true }));
}
