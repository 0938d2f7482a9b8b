import { type ReactNode, useState } from 'react';
import { RecordsView } from '../records/records-view';
import { useStarted } from '../records/use-records';
import type { Tab } from '../shell/workspace';
import { recordsOfTab } from './table-records';

export function TablePage({ tab }: { tab: Tab }): ReactNode {
  const [records] = useState(() => recordsOfTab(tab));
  return <RecordsView records={useStarted(records)} />;
}
