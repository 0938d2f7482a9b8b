import { RecordSet } from '../records/record-set';
import { type Tab, objectOf, useWorkspace } from '../shell/workspace';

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
