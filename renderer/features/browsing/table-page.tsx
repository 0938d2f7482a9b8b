import { type ReactNode, useEffect, useState } from 'react';
import { useStarted, whenRowsAreThere } from '../../workspace/records/model/use-records';
import { RecordsView } from '../../workspace/records/records-view';
import type { Tab } from '../../workspace/shell/workspace';
import { recordsOfTab } from './table-records';

export function TablePage({ tab }: { tab: Tab }): ReactNode {
  const [records] = useState(() => recordsOfTab(tab));
  const [isShown, setIsShown] = useState(false);
  useStarted(records);
  useEffect(() => {
    const hasColumns = (): boolean => records.state.columns.length > 0;
    return whenRowsAreThere(records, hasColumns, () => setIsShown(true));
  }, [records]);
  return isShown && <RecordsView records={records} />;
}
