import { createContext } from 'react';
import { create } from 'zustand';
import type { DatabaseObject } from '../../../shared/catalog';
import type { StoredTab } from '../../../shared/ipc/settings';
import { actionsChanged } from './actions';
import type { Database } from './database';

/** `state` is the kind's own JSON. It is stored soon after each change, and comes back after a restart or a crash. */
export interface Tab extends StoredTab {
  database: Database;
  /** Marks the title with a dot. */
  unsaved?: boolean;
  /** Something that must not be forgotten, such as an open transaction. It is shown whichever tab is active. */
  warning?: string;
  /** Opened for a passing look: it may be put to another use, and is not stored. */
  isTransient?: boolean;
}

interface Workspace {
  databases: Database[];
  tabs: Tab[];
  activeTabId?: string;
  /** What actions apply to: the tree's selection or the active tab's, whichever changed last. */
  current: { database?: Database; object?: DatabaseObject; saved?: string };
}

export const useWorkspace = create<Workspace>(() => ({ databases: [], tabs: [], current: {} }));
useWorkspace.subscribe(actionsChanged);

/** The id of the tab that a component is in. */
export const TabContext = createContext('');

export function activeTab(): Tab | undefined {
  const { tabs, activeTabId } = useWorkspace.getState();
  return tabs.find((tab) => tab.id === activeTabId);
}

export function currentDatabase(): Database | undefined {
  return useWorkspace.getState().current.database;
}

export function currentObject(): DatabaseObject | undefined {
  return useWorkspace.getState().current.object;
}

/** A tab that shows a table, view or routine keeps it in its state under this name. */
export function objectOf({ state }: Tab): DatabaseObject | undefined {
  return (state as { object?: DatabaseObject } | null)?.object;
}

/** The tab of a saved view or query keeps its name in its state. */
export function savedNameOf({ state }: Tab): string | undefined {
  return (state as { saved?: string } | null)?.saved;
}

export function activateTab(id: string | undefined): void {
  useWorkspace.setState(({ tabs, databases }) => {
    const tab = tabs.find((candidate) => candidate.id === id);
    return {
      activeTabId: tab?.id,
      current: {
        database: tab?.database ?? databases.at(-1),
        object: tab && objectOf(tab),
        saved: tab && savedNameOf(tab),
      },
    };
  });
}

/** Brings a database to the front: one of its tabs, or else the page that says to choose a table. */
export function showDatabase(database: Database): void {
  const own = [activeTab(), ...useWorkspace.getState().tabs].find((tab) => tab?.database === database);
  if (own) activateTab(own.id);
  else useWorkspace.setState({ activeTabId: undefined, current: { database } });
}

/** Opens a tab, or with `reuse` goes to an open one of that kind and database whose state is the same. */
export function openTab(given: Omit<Tab, 'id' | 'state'> & { state: object }, { reuse = false } = {}): Tab {
  const isSame = ({ kind, database, state }: Tab): boolean =>
    kind === given.kind && database === given.database && JSON.stringify(state) === JSON.stringify(given.state);
  const known = reuse ? useWorkspace.getState().tabs.find(isSame) : undefined;
  const tab = known ?? { ...given, id: crypto.randomUUID(), state: given.state as Tab['state'] };
  if (!known) useWorkspace.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  activateTab(tab.id);
  return tab;
}

export function updateTab(id: string, change: Partial<Omit<Tab, 'id' | 'state'>> & { state?: object }): void {
  useWorkspace.setState(({ tabs }) => ({
    tabs: tabs.map((tab) => (tab.id === id ? ({ ...tab, ...change } as Tab) : tab)),
  }));
}

export function moveTab(id: string, index: number): void {
  useWorkspace.setState(({ tabs }) => ({
    tabs: tabs.filter((tab) => tab.id !== id).toSpliced(index, 0, ...tabs.filter((tab) => tab.id === id)),
  }));
}

/** Without asking: see closing.ts. */
export function removeTabs(isRemoved: (tab: Tab) => boolean): void {
  const { tabs, activeTabId, databases, current } = useWorkspace.getState();
  const index = tabs.findIndex((tab) => tab.id === activeTabId);
  const left = tabs.filter((tab) => !isRemoved(tab));
  useWorkspace.setState({ tabs: left });
  // A database without tabs that is in front stays there.
  if (index < 0 && databases.some((database) => database === current.database)) return;
  activateTab((left.find((tab) => tab.id === activeTabId) ?? left.at(Math.min(index, left.length - 1)))?.id);
}
