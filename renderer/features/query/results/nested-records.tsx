import { type ReactNode, memo, useCallback, useContext, useEffect, useState } from 'react';
import type { RecordColumn } from '../../../../shared/views/layout';
import { Notice } from '../../../base/controls/notice';
import { Splitter } from '../../../base/controls/splitter';
import { TabStrip } from '../../../base/controls/tab-strip';
import { call, release } from '../../../base/ipc/call';
import { useLoad } from '../../../base/ipc/use-load';
import { activateRecords } from '../../../workspace/records/model/active-records';
import { recordViews } from '../../../workspace/records/model/record-features';
import { RecordSet } from '../../../workspace/records/model/record-set';
import { useCurrentRow, useRecords, useStarted } from '../../../workspace/records/model/use-records';
import { RecordsView } from '../../../workspace/records/records-view';
import { TabContext } from '../../../workspace/shell/workspace';

function StartedChildren({ master, records }: { master: RecordSet; records: RecordSet }): ReactNode {
  const tabId = useContext(TabContext);
  // Rows that appear under a master do not take its place as what actions apply to.
  useEffect(() => activateRecords(tabId, master), [tabId, master]);
  return <NestedRecords records={useStarted(records)} />;
}

function Children({ master, row, column }: { master: RecordSet; row: number; column: RecordColumn }): ReactNode {
  const { ordinal, name: title } = column;
  const load = useCallback(
    async (signal: AbortSignal) => {
      const { source, database } = master;
      if (source.kind !== 'result') return undefined;
      const { handle, columns } = await call('result.children', { result: source.result, row, ordinal });
      if (signal.aborted) release(handle);
      else signal.addEventListener('abort', () => release(handle));
      return new RecordSet(database, { result: handle, columns, title });
    },
    [master, row, ordinal, title],
  );
  const { value: records, error } = useLoad(load);
  if (error) return <Notice>{error}</Notice>;
  return records && <StartedChildren key={records.id} master={master} records={records} />;
}

function WithChildren({ records }: { records: RecordSet }): ReactNode {
  const nested = useRecords(records, (state) => state.columns).filter(({ valueType }) => valueType === 'rows');
  const viewId = useRecords(records, (state) => state.view);
  const [chosen, setChosen] = useState<string>();
  const row = useCurrentRow(records);
  const view = recordViews.find(({ id }) => id === viewId);
  const column = nested.find(({ ordinal }) => String(ordinal) === chosen) ?? nested[0];
  const details = column && !view?.hidesDetails && (
    <>
      <div className="detail-tabs line">
        <TabStrip
          label={`Details of ${records.title}`}
          tabs={nested.map(({ name, ordinal }) => ({
            id: String(ordinal),
            title: `${name} (${row?.cells[ordinal] ?? 0})`,
          }))}
          active={String(column.ordinal)}
          onSelect={setChosen}
        />
      </div>
      {row?.key && <Children master={records} row={Number(row.key[0])} column={column} />}
    </>
  );
  return (
    <Splitter
      orientation="vertical"
      label={`Resize the rows within ${records.title}`}
      secondSize="50%"
      first={<RecordsView records={records} />}
      second={details}
    />
  );
}

/** A result's rows, and under them the rows that SHAPE has nested in the current one, to any depth. */
export const NestedRecords = memo(function NestedRecords({ records }: { records: RecordSet }): ReactNode {
  const { origin } = records;
  const isNested = 'columns' in origin && origin.columns.some(({ valueType }) => valueType === 'rows');
  return isNested ? <WithChildren records={records} /> : <RecordsView records={records} />;
});
