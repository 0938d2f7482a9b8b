import { type ReactNode, useEffect, useState } from 'react';
import { PATIENCE_MILLISECONDS } from '../records/page-cache';
import { RecordsView } from '../records/records-view';
import { useRecords, useStarted } from '../records/use-records';
import type { Tab } from '../shell/workspace';
import { recordsOfTab } from './table-records';

export function TablePage({ tab }: { tab: Tab }): ReactNode {
  const [records] = useState(() => recordsOfTab(tab));
  const [isOverdue, setIsOverdue] = useState(false);
  const isRead = useRecords(useStarted(records), (state) => state.columns.length > 0);
  useEffect(() => {
    const timer = setTimeout(() => setIsOverdue(records.state.columns.length === 0), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [records]);
  return (isRead || isOverdue) && <RecordsView records={records} />;
}
