import './chart.css';
import { type ReactNode, useCallback } from 'react';
import { Notice } from '../../base/controls/notice';
import { useLoad } from '../../base/ipc/use-load';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { ChartBar } from './chart-bar';
import { chartChoices, chartColumns } from './choices';
import { Plot } from './plot';
import { readSeries } from './series';

export function ChartView({ records }: { records: RecordSet }): ReactNode {
  useRecords(records, (state) => state.choices);
  useRecords(records, (state) => state.columns);
  const query = useRecords(records, ({ isLoading }) => (isLoading ? undefined : records.query));
  const isEmpty = useRecords(records, ({ count, isLoading }) => count === 0 && !isLoading);
  // A result that is still arriving is drawn again when it is whole.
  const isArriving = useRecords(records, ({ table, isCounted }) => !table && !isCounted);
  const choices = chartChoices(records.state);
  const identity = JSON.stringify(choices);
  const load = useCallback(
    async (signal: AbortSignal) => query && readSeries(records, query, choices, signal),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `identity` stands for the choices, which a first guess makes anew.
    [records, query, identity, isArriving],
  );
  const { value: series, error } = useLoad(load);
  const isPercent =
    choices.total !== 'count' && chartColumns(records.state).get(choices.of ?? '')?.format === 'percent';
  return (
    <div className="stack fill">
      <ChartBar records={records} choices={choices} />
      {error !== undefined && <Notice>{error}</Notice>}
      {series && series.points.length > 0 ? (
        <Plot series={series} kind={choices.kind} isPercent={isPercent} />
      ) : (
        error === undefined && (
          <p className="chart-caption muted">{series || isEmpty ? 'There are no rows to chart.' : 'Reading…'}</p>
        )
      )}
    </div>
  );
}
