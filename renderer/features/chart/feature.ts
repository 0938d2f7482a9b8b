import chartIcon from '@fluentui/svg-icons/icons/data_bar_vertical_16_regular.svg?raw';
import { onDemand } from '../../base/controls/on-demand';
import { holdsNumbers } from '../../workspace/records/cells/totals';
import { onRecords } from '../../workspace/records/model/active-records';
import type { RecordFeature } from '../../workspace/records/model/record-features';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { defineActions } from '../../workspace/shell/features';
import { chartChoices, chartColumns, groupedBy } from './choices';

function currentName({ state, currentColumn }: RecordSet): string | undefined {
  return [...chartColumns(state)].find(([, column]) => column === currentColumn)?.[0];
}

/** An amount is summed over the groups that the chart has. Any other column becomes the groups, whose rows are counted. */
function chartCurrentColumn(records: RecordSet): void {
  const { state, currentColumn: column } = records;
  const name = currentName(records);
  if (!column || name === undefined) return;
  const before = chartChoices(state);
  const isAmount = holdsNumbers(column, state) && !column.lookup && before.by !== name;
  const chart = isAmount
    ? { ...before, of: name, total: before.total === 'count' ? ('sum' as const) : before.total }
    : { ...groupedBy(name, state), total: 'count' as const };
  records.changeChoices({ chart });
  records.showView('chart');
}

export const chartFeature = {
  recordViews: [
    {
      id: 'chart',
      title: 'Chart',
      View: onDemand(async () => (await import('./chart-view')).ChartView),
      suits: ({ state }) => chartColumns(state).size > 0,
      hidesDetails: true,
      hidesValuePane: true,
    },
  ],
  actions: defineActions([
    {
      id: 'chart.column',
      label: '&Chart this column',
      icon: chartIcon,
      menu: ['View', 2],
      places: { header: 4 },
      ...onRecords(
        chartCurrentColumn,
        (records) => currentName(records) !== undefined && records.state.view !== 'chart',
      ),
    },
  ]),
} satisfies RecordFeature;
