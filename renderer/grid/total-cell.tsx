import { type ReactNode, useCallback } from 'react';
import { TOTAL_NAMES, readTotalText, totalOf } from '../columns/totals';
import { useLoad } from '../ipc/use-load';
import type { RecordSet } from '../records/record-set';
import { useRecords } from '../records/use-records';
import { runAction } from '../shell/actions';
import { type CellPlace, cellAttributes } from './cell-place';

export function TotalCell(props: CellPlace & { records: RecordSet }): ReactNode {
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
