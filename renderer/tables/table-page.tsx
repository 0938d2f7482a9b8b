import { type ReactNode, useDeferredValue, useState } from 'react';
import { RecordsView } from '../records/records-view';
import { useStarted } from '../records/use-records';
import type { Tab } from '../shell/workspace';
import { recordsOfTab } from './table-records';

export function TablePage({ tab }: { tab: Tab }): ReactNode {
  const [records] = useState(() => recordsOfTab(tab));
  useStarted(records);
  // Drawn a moment later, so that the database is already at work on the first rows.
  return useDeferredValue(true, false) && <RecordsView records={records} />;
}
