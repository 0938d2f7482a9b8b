import parentIcon from '@fluentui/svg-icons/icons/arrow_up_right_16_regular.svg';
import type { CustomCellRendererProps } from 'ag-grid-react';
import type { MouseEvent, ReactNode } from 'react';
import { Icon } from '../controls/icon';
import { CellContent } from '../records/cell-content';
import { cellValue } from '../records/cell-value';
import { fileDropProps } from '../records/file-drop';
import type { RecordColumn } from '../records/layout';
import { mayBePicture } from '../records/pictures';
import type { RecordSet } from '../records/record-set';
import { isSelected } from '../records/selection';
import { useRecords, useRow } from '../records/use-records';
import { runAction } from '../shell/actions';
import { showContextMenu } from '../shell/context-menu';
import { Thumbnail } from '../values/thumbnail';
import { openCell } from './open-cell';
import { TotalCell } from './total-cell';

export interface CellParameters {
  records: RecordSet;
  recordColumn: RecordColumn;
}

/** True from a press on a cell until the button is let go, so that other drags select nothing. */
let isSelecting = false;
window.addEventListener('mouseup', () => (isSelecting = false));

function ValueCell({
  records,
  column,
  position,
}: {
  records: RecordSet;
  column: RecordColumn;
  position: number;
}): ReactNode {
  const { ordinal } = column;
  const row = useRow(records, position);
  const highlight = useRecords(records, (state) => {
    if (state.position === position && state.ordinal === ordinal) return 'current';
    if (isSelected(state, position, ordinal)) return 'selected';
    return state.position === position ? 'in-current-row' : '';
  });

  function onMouseDown(event: MouseEvent): void {
    isSelecting = event.button === 0;
    // A right click within the selection keeps it, for the menu to act on.
    if (isSelecting || !isSelected(records.state, position, ordinal))
      records.moveTo({ position, ordinal }, event.shiftKey);
  }

  const edit = row?.edits?.get(ordinal);
  const cell = row?.cells[ordinal];
  const text = edit?.placeholder ?? (row?.missing ? 'deleted' : undefined);
  const content =
    row &&
    (text === undefined ? (
      <CellContent row={row} column={column} />
    ) : (
      <span className="cell-text described">{text}</span>
    ));
  const mark = edit?.problem ? 'invalid' : row?.mark === 'changed' ? (edit ? 'changed' : '') : (row?.mark ?? '');
  return (
    <div
      className={`grid-cell ${highlight} ${mark}`}
      title={edit?.problem}
      onMouseDown={onMouseDown}
      onMouseEnter={() => isSelecting && records.moveTo({ position, ordinal }, true)}
      onDoubleClick={() => openCell(records)}
      onContextMenu={(event) => showContextMenu('cell', event)}
      {...fileDropProps(records, position, column)}
    >
      {row && mayBePicture(cell) && (
        <span className="grid-thumbnail">
          <Thumbnail value={cellValue(records, row, position, column)} fallback={null} />
        </span>
      )}
      {content}
      {column.lookup && cell !== null && row && (
        <span
          className="parent-link"
          title="Go to the parent row (Ctrl+G)"
          aria-hidden
          onClick={() => runAction('records.parent')}
        >
          <Icon source={parentIcon} />
        </span>
      )}
    </div>
  );
}

export function GridCell({ records, recordColumn, node }: CustomCellRendererProps & CellParameters): ReactNode {
  if (node.rowPinned) return <TotalCell records={records} column={recordColumn} />;
  return <ValueCell records={records} column={recordColumn} position={node.rowIndex ?? 0} />;
}
