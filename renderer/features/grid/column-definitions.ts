import type { ColDef } from 'ag-grid-community';
import type { Row } from '../../../shared/ipc/browsing';
import type { RecordColumn } from '../../workspace/records/model/layout';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { cycleSort } from '../columns/sorting';
import { ColumnHeader } from './column-header';
import { columnWidth, leastWidth } from './column-width';
import { ROW_HEADER_WIDTH } from './row-header';

const COMMON: ColDef = {
  sortable: false,
  suppressMovable: true,
  cellDataType: false,
};

/** A column's id is its ordinal, since names can repeat. */
export function columnDefinitions(records: RecordSet, columns: RecordColumn[], sample: readonly Row[]): ColDef[] {
  const rowHeader: ColDef = {
    ...COMMON,
    colId: 'row',
    headerName: 'Row',
    headerClass: 'row-header-corner',
    pinned: 'left',
    width: ROW_HEADER_WIDTH,
    minWidth: ROW_HEADER_WIDTH,
    resizable: false,
    suppressNavigable: true,
  };
  const definitions = columns.map((recordColumn): ColDef => ({
    ...COMMON,
    colId: String(recordColumn.ordinal),
    headerName: recordColumn.name,
    width: columnWidth(recordColumn, sample, records.state.link !== undefined),
    minWidth: leastWidth(recordColumn),
    headerComponent: ColumnHeader,
    headerComponentParams: { records, recordColumn },
    suppressHeaderKeyboardEvent({ event }) {
      if (event.key === 'Enter' && !event.altKey) cycleSort(records, recordColumn, event.shiftKey);
      return event.key === 'Enter';
    },
  }));
  return [rowHeader, ...definitions];
}
