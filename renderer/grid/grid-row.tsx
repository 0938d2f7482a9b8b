import type { CustomCellRendererProps } from 'ag-grid-react';
import { type ReactNode, createContext, useContext, useLayoutEffect } from 'react';
import { useAfterPaint } from '../controls/use-after-paint';
import type { RecordSet } from '../records/record-set';
import type { RecordState } from '../records/record-state';
import { isBetween, isSelected } from '../records/selection';
import { useRecords, useRow } from '../records/use-records';
import { GridCell, type Highlight } from './grid-cell';
import { ROW_HEADER_WIDTH, RowHeader } from './row-header';
import { TotalCell } from './total-cell';

const MOST_CELLS_AT_ONCE = 10;

/** Changes whenever a column is resized, or scrolls into or out of view. */
export const ColumnsRevision = createContext(0);

/** All that the highlights in one row depend on, as a value that stays equal while they do. */
function highlightKey(state: RecordState, position: number): string {
  const anchor = state.anchor ?? state;
  const isInSelection = isBetween(position, anchor.position, state.position);
  return isInSelection ? `${state.position === position} ${state.ordinal} ${anchor.ordinal}` : '';
}

function highlightOf(state: RecordState, position: number, ordinal: number): Highlight {
  if (state.position === position && state.ordinal === ordinal) return 'current';
  if (isSelected(state, position, ordinal)) return 'selected';
  return state.position === position ? 'in-current-row' : '';
}

interface GridRowProps extends CustomCellRendererProps {
  records: RecordSet;
  onDrawn(): void;
}

/** A whole row. AG Grid's own cells cost several times as much to draw, too much for a jump or for 200 columns. */
export function GridRow({ records, onDrawn, node, api }: GridRowProps): ReactNode {
  const position = node.rowPinned ? -1 : (node.rowIndex ?? 0);
  const row = useRow(records, position);
  const columns = useRecords(records, (state) => state.columns);
  useRecords(records, (state) => highlightKey(state, position));
  useContext(ColumnsRevision);
  const visible = api.isDestroyed() ? [] : api.getAllDisplayedVirtualColumns();
  // A screenful of wide rows is too much for one frame, so those that scroll into view take turns over three.
  const mustWait = visible.length > MOST_CELLS_AT_ONCE && api.getVerticalPixelRange().top > 0;
  const isDue = useAfterPaint(true, mustWait ? 1 + Math.abs(position % 3) : 0);
  useLayoutEffect(onDrawn, [onDrawn]);
  if (api.isDestroyed()) return null;
  const { state } = records;
  // Until a row has been read, only the current one needs cells.
  const hasCells = (row !== undefined && isDue) || node.rowPinned || state.position === position;
  const all = api.getAllDisplayedColumns();
  const cells = (hasCells ? visible : []).map((gridColumn) => {
    const column = columns[Number(gridColumn.getColId())];
    if (!column) return null;
    const { ordinal } = column;
    const place = {
      left: ROW_HEADER_WIDTH + (gridColumn.getLeft() ?? 0),
      width: gridColumn.getActualWidth(),
      index: all.indexOf(gridColumn),
    };
    if (node.rowPinned) return <TotalCell key={ordinal} {...{ records, column, ...place }} />;
    const highlight = highlightOf(state, position, ordinal);
    return <GridCell key={ordinal} {...{ records, column, position, row, highlight, ...place }} />;
  });
  return (
    <>
      <RowHeader records={records} position={position} row={row} isCurrent={state.position === position} />
      {cells}
    </>
  );
}
