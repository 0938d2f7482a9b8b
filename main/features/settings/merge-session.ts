import type { Session, SessionChange } from '../../../shared/ipc/settings';

/** Takes from one window what it changed, and keeps what any other window has stored, such as its unsaved queries. */
export function mergeSession(stored: Session, { session, changedTabs, closedTabs }: SessionChange): Session {
  const storedTabs = new Map(stored.flatMap(({ tabs }) => tabs.map((tab) => [tab.id, tab])));
  const known = new Set([...closedTabs, ...session.flatMap(({ tabs }) => tabs.map(({ id }) => id))]);
  const merged = session.map((database) => ({
    ...database,
    tabs: database.tabs.map((tab) => (changedTabs.includes(tab.id) ? tab : (storedTabs.get(tab.id) ?? tab))),
  }));
  for (const database of stored) {
    const tabs = database.tabs.filter(({ id }) => !known.has(id));
    const same = merged.find(({ target, readOnly }) => target === database.target && readOnly === database.readOnly);
    if (same) same.tabs.push(...tabs);
    else if (tabs.length > 0) merged.push({ ...database, tabs });
  }
  return merged;
}
