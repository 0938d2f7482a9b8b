import { useLayoutEffect, useState } from 'react';
import { ROW_HEIGHT } from '../../base/controls/list-keys';
import { pictureColumns } from './model/pictures';
import type { RecordSet } from './model/record-set';
import type { RecordState } from './model/record-state';
import { useRecords } from './model/use-records';

/** A grid's navigator, headers and scroll bar. */
const FRAME_HEIGHT = 76;
const LEAST_ROWS = 4;

/** The height of a detail that has few rows, or has not been read yet. */
export const LEAST_DETAIL_HEIGHT = FRAME_HEIGHT + LEAST_ROWS * ROW_HEIGHT;

function isPlainGrid(state: RecordState): boolean {
  const { view, looks } = state;
  return view === 'grid' && !looks.wraps && (looks.rowLines ?? 1) === 1 && pictureColumns(state).length === 0;
}

/**
 * Reports how many pixels a detail can use: room for its rows and one more, or any number where it is no plain grid.
 * Only its first master's rows count, since a divider that moved with every master would be hard to work beside.
 */
export function useDetailHeight(records: RecordSet, report: (height: number) => void): void {
  const count = useRecords(records, (state) => (state.isLoading ? undefined : state.count));
  const [firstCount, setFirstCount] = useState(count);
  if (firstCount === undefined && count !== undefined) setFirstCount(count);
  const height = useRecords(records, (state) => {
    const { table, looks, choices } = state;
    const hasTabs = table !== undefined && records.database.detailRelations(table).length > 0;
    const bars = [hasTabs, looks.filterRow, choices.showsTotals].filter(Boolean).length;
    return isPlainGrid(state)
      ? FRAME_HEIGHT + (Math.max((firstCount ?? 0) + 1, LEAST_ROWS) + bars) * ROW_HEIGHT
      : Infinity;
  });
  useLayoutEffect(() => report(height), [report, height]);
}

/** For a splitter: the detail's share of the room, or less where it cannot use that. */
export function detailSize(share: number, usableHeight: number): number | string {
  // The menus, the tabs and the status strip take the rest of the window.
  const room = window.innerHeight - 120;
  return usableHeight < share * room ? usableHeight : `${Math.round(100 * share)}%`;
}
