import type { DatabaseObject } from '../../../shared/catalog';
import type { Filter } from '../../../shared/ipc/browsing';
import { valueText } from '../../../shared/values/text';
import { type TableView, VIEW_VERSION, type View } from '../../../shared/views/view';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { NO_CRITERIA } from '../../workspace/records/model/record-state';
import { ViewRecords } from '../../workspace/records/model/view-records';
import type { Database } from '../../workspace/shell/database';
import { type Tab, activateTab, openTab, updateTab, useWorkspace } from '../../workspace/shell/workspace';
import { lastViewsOf } from './last-views';
import { isTableItself, tableStateOf, tableTab, tabsOfTable } from './open-table';

const byTab = new Map<string, ViewRecords>();

useWorkspace.subscribe(({ tabs }) => {
  for (const id of byTab.keys()) if (!tabs.some((tab) => tab.id === id)) byTab.delete(id);
});

function keepInTab(id: string, view: View): void {
  const tab = useWorkspace.getState().tabs.find((open) => open.id === id);
  if (tab) updateTab(id, { state: { ...tableStateOf(tab), view } });
}

/** A passing look has the table's columns as the user arranged them, and none of its criteria. */
async function firstView(tab: Tab): Promise<TableView | undefined> {
  const { object, view } = tableStateOf(tab);
  if (view?.version === VIEW_VERSION) return view;
  const last = await lastViewsOf(tab.database).of(object);
  if (tab.isTransient) return last && { table: last.table, looks: last.looks };
  if (last) keepInTab(tab.id, last);
  return last;
}

function createRecords(given: Tab): ViewRecords {
  const { id, database } = given;
  const { object, saved, isFromFile } = tableStateOf(given);
  return new ViewRecords(database, object, {
    hasOwnChoices: saved !== undefined || isFromFile,
    isReadOnly: isFromFile,
    read: () => firstView(given),
    changed(described) {
      const view: View = { version: VIEW_VERSION, ...described };
      keepInTab(id, view);
      // Of several tabs, the one that the tree opens speaks for the table.
      if (tabsOfTable(database, object).find(isTableItself)?.id === id) lastViewsOf(database).keep(view);
    },
  });
}

/** The record set of a table's tab. It exists before the tab is shown, so that it can be told where to go. */
export function recordsOfTab(tab: Tab): ViewRecords {
  const records = byTab.get(tab.id) ?? createRecords(tab);
  byTab.set(tab.id, records);
  return records;
}

/**
 * Shows some rows of a table in a transient tab, so that no tab which the user has arranged is touched.
 * That tab serves again for the table's next rows, unless the user has made it theirs by filtering or sorting it.
 */
export function showRows(database: Database, object: DatabaseObject, filters: Filter[], find: string = ''): RecordSet {
  const key =
    find ||
    filters
      .flatMap((filter) => ('value' in filter ? [filter.value] : []))
      .map((value) => (value === null ? 'NULL' : valueText(value)))
      .join(', ');
  const { title: name, ...given } = tableTab(database, object);
  const title = key ? `${name}: ${key}` : name;
  const tab =
    tabsOfTable(database, object).find(({ isTransient }) => isTransient) ??
    openTab({ ...given, title, isTransient: true });
  const records = recordsOfTab(tab);
  records.setCriteria({ ...NO_CRITERIA, filters, find });
  updateTab(tab.id, { title, isTransient: true });
  activateTab(tab.id);
  const stop = records.store.subscribe((now, before) => {
    if (now.filters === before.filters && now.sort === before.sort && now.find === before.find) return;
    stop();
    updateTab(tab.id, { title: name, isTransient: false });
  });
  return records;
}
