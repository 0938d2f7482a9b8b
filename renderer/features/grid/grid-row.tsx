import type { CustomCellRendererProps } from 'ag-grid-react';
import { type ReactNode, createContext, useContext, useLayoutEffect } from 'react';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';
import { isBetween, isSelected } from '../../workspace/records/model/selection';
import { useRecords, useRow } from '../../workspace/records/model/use-records';
import { useMayDraw } from './draw-queue';
import { GridCell, type Highlight } from './grid-cell';
import { RowHeader } from './row-header';
import { TotalCell } from './total-cell';
import { type VisibleColumns, VisibleColumnsContext } from './visible-columns';

/** Present until a grid has drawn its first rows. */
export const OnFirstRowsDrawn = createContext<(() => void) | undefined>(undefined);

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
}

/** A whole row. AG Grid's own cells cost several times as much to draw, too much for a jump or for 200 columns. */
export function GridRow({ records, node }: GridRowProps): ReactNode {
  const position = node.rowPinned ? -1 : (node.rowIndex ?? 0);
  const row = useRow(records, position);
  const columns = useRecords(records, (state) => state.columns);
  useRecords(records, (state) => highlightKey(state, position));
  const { places, style } = useContext(VisibleColumnsContext);
  const onDrawn = useContext(OnFirstRowsDrawn);
  // The first rows take the place of their still picture, and so must all be there at once.
  const isDue = useMayDraw(row ? places.length : 0, onDrawn !== undefined);
  const hasColumns = places.length > 0;
  useLayoutEffect(() => (hasColumns ? onDrawn?.() : undefined), [hasColumns, onDrawn]);
  const { state } = records;
  // Until a row has been read, only the current one needs cells.
  const hasCells = (row !== undefined && isDue) || node.rowPinned || state.position === position;

  function cellAt({ ordinal, index }: VisibleColumns['places'][number]): ReactNode {
    const column = columns[ordinal];
    if (!column) return null;
    if (node.rowPinned) return <TotalCell key={ordinal} {...{ records, column, index }} />;
    const highlight = highlightOf(state, position, ordinal);
    return <GridCell key={ordinal} {...{ records, column, position, row, highlight, index }} />;
  }

  return (
    <>
      <RowHeader records={records} position={position} row={row} isCurrent={state.position === position} />
      {hasCells && (
        <div className="row-cells" role="presentation" style={style}>
          {places.map(cellAt)}
        </div>
      )}
    </>
  );
}
