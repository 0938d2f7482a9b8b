import './filters.css';
import filterIcon from '@fluentui/svg-icons/icons/filter_16_regular.svg?raw';
import { onRecords } from '../../workspace/records/model/active-records';
import type { RecordFeature } from '../../workspace/records/model/record-features';
import { defineActions } from '../../workspace/shell/features';
import { relationsOf, showBuilder } from './builder';
import { FilterBar } from './filter-bar';
import { showFunnel } from './funnel';

export const filtersFeature = {
  RecordBar: FilterBar,
  actions: defineActions([
    {
      id: 'column.filter',
      label: '&Filter…',
      icon: filterIcon,
      shortcut: 'Ctrl+Shift+L',
      menu: ['Data', 3],
      places: { header: 2, cell: 5, navigator: 2 },
      ...onRecords((records) => records.currentColumn && showFunnel(records, records.currentColumn)),
    },
    {
      id: 'filters.related',
      label: 'Filter by related ro&ws…',
      menu: ['Data', 3],
      places: { header: 2, cell: 5 },
      ...onRecords(
        (records) => showBuilder(records, 'related'),
        ({ database, state }) => relationsOf({ database, table: state.table }).length > 0,
      ),
    },
    {
      id: 'filters.builder',
      label: 'A&dvanced filter (AND, OR)…',
      menu: ['Data', 3],
      places: { header: 2 },
      ...onRecords((records) => showBuilder(records)),
    },
  ]),
} satisfies RecordFeature;
