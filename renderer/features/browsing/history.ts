import { equalityFilters, valuesOf } from '../../workspace/records/model/master-link';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { Bookmark } from '../../workspace/records/model/record-state';
import { type Tab, activateTab, activeTab, objectOf, useWorkspace } from '../../workspace/shell/workspace';
import { recordsOfTab, showRows } from './table-records';

/** A tab. For a table's, also what it showed, in case it is closed or shows other rows by then. */
interface Stop {
  tab: Tab;
  shown?: Bookmark;
}

const MOST_STOPS = 100;
const stops = { back: [] as Stop[], forward: [] as Stop[] };

useWorkspace.subscribe(({ databases, tabs }) => {
  const isReachable = ({ tab, shown }: Stop): boolean =>
    shown ? databases.includes(tab.database) : tabs.some(({ id }) => id === tab.id);
  for (const way of ['back', 'forward'] as const) stops[way] = stops[way].filter(isReachable);
});

function here(): Stop[] {
  const tab = activeTab();
  if (tab?.kind !== 'table') return tab ? [{ tab }] : [];
  const { filters, sort, find, position, ordinal, view } = recordsOfTab(tab).state;
  return [{ tab, shown: { filters, sort, find, position, ordinal, view } }];
}

/** A tab of the user's is left as it is now. */
function goTo({ tab, shown }: Stop): void {
  const open = useWorkspace.getState().tabs.find(({ id }) => id === tab.id);
  const object = objectOf(tab);
  const showsTheSame = open && (!tab.isTransient || recordsOfTab(open).state.filters === shown?.filters);
  if (showsTheSame || !shown || !object) return activateTab(tab.id);
  if (tab.isTransient) return showRows(tab.database, object, shown.filters, shown.find).restore(shown);
  // Under its old id, by which its other stops know it.
  useWorkspace.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  recordsOfTab(tab).restore(shown);
  activateTab(tab.id);
}

export function canGo(way: 'back' | 'forward'): boolean {
  return stops[way].length > 0;
}

export function go(way: 'back' | 'forward'): void {
  const stop = stops[way].pop();
  if (!stop) return;
  stops[way === 'back' ? 'forward' : 'back'].push(...here());
  goTo(stop);
}

/** Lets Back return to what is on screen. */
export function leaveHere(): void {
  stops.back = [...stops.back, ...here()].slice(-MOST_STOPS);
  stops.forward = [];
}

export function hasParent({ currentRow, currentColumn, state }: RecordSet): boolean {
  const relation = currentColumn?.lookup?.relation;
  return (
    currentRow !== undefined &&
    relation !== undefined &&
    valuesOf(currentRow, state.columns, relation.childColumns) !== undefined
  );
}

/** Shows the row that the current cell refers to, alone in a tab, under a filter that can be removed. */
export async function goToParent({ currentRow, currentColumn, state, database }: RecordSet): Promise<void> {
  const relation = currentColumn?.lookup?.relation;
  const values = currentRow && relation && valuesOf(currentRow, state.columns, relation.childColumns);
  if (!relation || !values) return;
  const parent = await database.table(relation.parent);
  leaveHere();
  showRows(database, parent, equalityFilters(parent.columns, relation.parentColumns, values));
}
