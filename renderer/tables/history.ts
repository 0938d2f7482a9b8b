import type { DatabaseObject } from '../../shared/catalog';
import type { Database } from '../databases/database';
import { equalityFilters, valuesOf } from '../records/master-link';
import type { RecordSet } from '../records/record-set';
import { type Criteria, NO_CRITERIA } from '../records/record-state';
import { actionsChanged } from '../shell/actions';
import { activateTab, activeTab, objectOf, useWorkspace } from '../shell/workspace';
import { openTable } from './open-table';
import { recordsOfTab } from './table-records';

/** A table at a row, or another kind of tab. */
type Stop = { database: Database } & (
  { object: DatabaseObject; criteria: Criteria; position: number } | { tabId: string }
);

const MOST_STOPS = 100;
const stops = { back: [] as Stop[], forward: [] as Stop[] };

useWorkspace.subscribe(({ databases }) => {
  for (const way of ['back', 'forward'] as const)
    stops[way] = stops[way].filter(({ database }) => databases.includes(database));
});

function here(): Stop[] {
  const tab = activeTab();
  if (!tab) return [];
  const object = objectOf(tab);
  if (tab.kind !== 'table' || !object) return [{ database: tab.database, tabId: tab.id }];
  const { filters, sort, find, position } = recordsOfTab(tab).state;
  return [{ database: tab.database, object, criteria: { filters, sort, find }, position }];
}

function goTo(stop: Stop): void {
  if ('tabId' in stop)
    activateTab(useWorkspace.getState().tabs.some(({ id }) => id === stop.tabId) ? stop.tabId : activeTab()?.id);
  else recordsOfTab(openTable(stop.database, stop.object)).setCriteria(stop.criteria, stop.position);
  actionsChanged();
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

export function hasParent({ currentRow, currentColumn, state }: RecordSet): boolean {
  const relation = currentColumn?.lookup?.relation;
  return (
    currentRow !== undefined &&
    relation !== undefined &&
    valuesOf(currentRow, state.columns, relation.childColumns) !== undefined
  );
}

/** Shows the row that the current cell refers to, alone in its table, under a filter that can be removed. */
export async function goToParent({ currentRow, currentColumn, state, database }: RecordSet): Promise<void> {
  const relation = currentColumn?.lookup?.relation;
  const values = currentRow && relation && valuesOf(currentRow, state.columns, relation.childColumns);
  if (!relation || !values) return;
  const parent = await database.table(relation.parent);
  stops.back = [...stops.back, ...here()].slice(-MOST_STOPS);
  stops.forward = [];
  const filters = equalityFilters(parent.columns, relation.parentColumns, values);
  goTo({ database, object: parent, criteria: { ...NO_CRITERIA, filters }, position: 0 });
}
