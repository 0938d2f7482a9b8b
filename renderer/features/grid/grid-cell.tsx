import parentIcon from '@fluentui/svg-icons/icons/arrow_up_right_16_regular.svg?raw';
import { type MouseEvent, type ReactNode, memo } from 'react';
import { Icon } from '../../base/controls/icon';
import { CellContent, cellLine } from '../../workspace/records/cells/cell-content';
import { cellValue } from '../../workspace/records/cells/cell-value';
import { fileDropProps } from '../../workspace/records/cells/file-drop';
import type { RecordColumn } from '../../workspace/records/model/layout';
import { mayBePicture } from '../../workspace/records/model/pictures';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { isSelected } from '../../workspace/records/model/selection';
import { runAction } from '../../workspace/shell/actions';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { Thumbnail } from '../../workspace/values/thumbnail';
import { holdFocus } from './cell-focus';
import { type CellSlot, cellAttributes } from './cell-slot';
import { openCell } from './open-cell';

export type Highlight = 'current' | 'selected' | 'in-current-row' | '';

interface GridCellProps extends CellSlot {
  records: RecordSet;
  position: number;
  row: ViewRow | undefined;
  highlight: Highlight;
}

/** True from a press on a cell until the button is let go, so that other drags select nothing. */
let isSelecting = false;
window.addEventListener('mouseup', () => (isSelecting = false));

function describedAs(row: ViewRow, { ordinal }: RecordColumn): string | undefined {
  return row.edits?.get(ordinal)?.placeholder ?? (row.missing ? 'deleted' : undefined);
}

/** Most cells hold nothing but a line of text. They go without an element within, which makes scrolling cheaper. */
function soleLine(row: ViewRow, column: RecordColumn): ReturnType<typeof cellLine> | undefined {
  const cell = row.cells[column.ordinal] ?? null;
  const hasMore = column.lookup || mayBePicture(cell) || describedAs(row, column) !== undefined;
  return hasMore ? undefined : cellLine(row, column);
}

type PartsProps = Pick<GridCellProps, 'records' | 'column' | 'position'> & { row: ViewRow };

function CellParts({ records, column, position, row }: PartsProps): ReactNode {
  const cell = row.cells[column.ordinal];
  const description = describedAs(row, column);
  return (
    <>
      {mayBePicture(cell) && (
        <span className="grid-thumbnail">
          <Thumbnail value={cellValue(records, row, position, column)} fallback={null} />
        </span>
      )}
      {description === undefined ? (
        <CellContent row={row} column={column} />
      ) : (
        <span className="cell-text described">{description}</span>
      )}
      {column.lookup && cell !== null && (
        <span
          className="parent-link"
          title="Go to the parent row (Ctrl+G)"
          aria-hidden
          onClick={() => runAction('records.parent')}
        >
          <Icon source={parentIcon} />
        </span>
      )}
    </>
  );
}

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
  const line = row && soleLine(row, column);
  const mark = edit?.problem ? 'invalid' : row?.mark === 'changed' ? (edit ? 'changed' : '') : (row?.mark ?? '');
  return (
    <div
      {...cellAttributes(props)}
      ref={highlight === 'current' ? holdFocus : undefined}
      tabIndex={-1}
      aria-selected={highlight === 'current' || highlight === 'selected'}
      className={`grid-cell ${line?.className ?? ''} ${highlight} ${mark}`}
      aria-invalid={edit?.problem ? true : undefined}
      title={edit?.problem ?? line?.title}
      onMouseDown={onMouseDown}
      onMouseEnter={() => isSelecting && records.moveTo({ position, ordinal }, true)}
      onDoubleClick={() => openCell(records)}
      onContextMenu={(event) => showContextMenu('cell', event)}
      {...fileDropProps(records, position, column)}
    >
      {line ? line.text : row && <CellParts {...{ records, column, position, row }} />}
    </div>
  );
});
