import type { DatabaseObject } from '../../../shared/catalog';
import type { Filter } from '../../../shared/ipc/browsing';
import { valueText } from '../../../shared/values/text';
import { RecordSet } from '../../workspace/records/model/record-set';
import { NO_CRITERIA } from '../../workspace/records/model/record-state';
import type { Database } from '../../workspace/shell/database';
import { type Tab, activateTab, objectOf, openTab, updateTab, useWorkspace } from '../../workspace/shell/workspace';
import { tableTab, tabsOfTable } from './open-table';

const byTab = new Map<string, RecordSet>();

useWorkspace.subscribe(({ tabs }) => {
  for (const id of byTab.keys()) if (!tabs.some((tab) => tab.id === id)) byTab.delete(id);
});

/** The record set of a table's tab. It exists before the tab is shown, so that it can be told where to go. */
export function recordsOfTab(tab: Tab): RecordSet {
  const records =
    byTab.get(tab.id) ?? new RecordSet(tab.database, { table: objectOf(tab) ?? { schema: '', name: '' } });
  byTab.set(tab.id, records);
  return records;
}

/**
 * Shows some rows of a table in a transient tab, so that no tab which the user has arranged is touched.
 * That tab serves again for the table's next rows, unless the user has made it theirs by filtering or sorting it.
 */
export function showRows(database: Database, object: DatabaseObject, filters: Filter[]): RecordSet {
  const key = filters
    .flatMap((filter) => ('value' in filter ? [filter.value] : []))
    .map((value) => (value === null ? 'NULL' : valueText(value)))
    .join(', ');
  const { title: name, ...given } = tableTab(database, object);
  const title = key ? `${name}: ${key}` : name;
  const tab =
    tabsOfTable(database, object).find(({ isTransient }) => isTransient) ??
    openTab({ ...given, title, isTransient: true });
  const records = recordsOfTab(tab);
  records.setCriteria({ ...NO_CRITERIA, filters });
  updateTab(tab.id, { title, isTransient: true });
  activateTab(tab.id);
  const stop = records.store.subscribe((now, before) => {
    if (now.filters === before.filters && now.sort === before.sort && now.find === before.find) return;
    stop();
    updateTab(tab.id, { title: name, isTransient: false });
  });
  return records;
}
