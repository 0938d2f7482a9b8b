import { type ReactNode, useCallback } from 'react';
import { useLoad } from '../../base/ipc/use-load';
import { TOTAL_NAMES, readTotalText, totalOf } from '../../workspace/records/cells/totals';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { runAction } from '../../workspace/shell/actions';
import { type CellSlot, cellAttributes } from './cell-slot';

export function TotalCell(props: CellSlot & { records: RecordSet }): ReactNode {
  const { records, column } = props;
  const total = useRecords(records, (state) => totalOf(column, state));
  const query = useRecords(records, ({ isLoading }) => (isLoading ? undefined : records.query));
  const { value, error } = useLoad(
    useCallback(
      async (signal) => (total && query ? readTotalText(query, column, total, signal) : undefined),
      [query, column, total],
    ),
  );
  return (
    <div
      {...cellAttributes(props)}
      className="grid-cell total-cell"
      title={error ?? `${total ? `${TOTAL_NAMES[total]}: ${value?.whole ?? '…'}. ` : ''}Click to choose a total.`}
      onClick={() => {
        records.moveTo({ ordinal: column.ordinal });
        runAction('column.options');
      }}
    >
      {total && <span className="muted total-name">{TOTAL_NAMES[total]}</span>}
      {total && <span className="total-value clipped">{error ? 'failed' : (value?.text ?? '…')}</span>}
    </div>
  );
}
