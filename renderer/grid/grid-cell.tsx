import parentIcon from '@fluentui/svg-icons/icons/arrow_up_right_16_regular.svg?raw';
import { type MouseEvent, type ReactNode, memo } from 'react';
import { Icon } from '../controls/icon';
import { CellContent } from '../records/cell-content';
import { cellValue } from '../records/cell-value';
import { fileDropProps } from '../records/file-drop';
import { mayBePicture } from '../records/pictures';
import type { ViewRow } from '../records/record-editor';
import type { RecordSet } from '../records/record-set';
import { isSelected } from '../records/selection';
import { runAction } from '../shell/actions';
import { showContextMenu } from '../shell/context-menu';
import { Thumbnail } from '../values/thumbnail';
import { holdFocus } from './cell-focus';
import { type CellPlace, cellAttributes } from './cell-place';
import { openCell } from './open-cell';

export type Highlight = 'current' | 'selected' | 'in-current-row' | '';

interface GridCellProps extends CellPlace {
  records: RecordSet;
  position: number;
  row: ViewRow | undefined;
  highlight: Highlight;
}

/** True from a press on a cell until the button is let go, so that other drags select nothing. */
let isSelecting = false;
window.addEventListener('mouseup', () => (isSelecting = false));

export const GridCell = memo(function GridCell(props: GridCellProps): ReactNode {
  const { records, column, position, row, highlight } = props;
  const { ordinal } = column;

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
      {...cellAttributes(props)}
      ref={highlight === 'current' ? holdFocus : undefined}
      tabIndex={-1}
      aria-selected={highlight === 'current' || highlight === 'selected'}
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
});
