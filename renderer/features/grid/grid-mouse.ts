import type { DOMAttributes, MouseEvent } from 'react';
import { fileDropProps } from '../../workspace/records/cells/file-drop';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { CellPosition } from '../../workspace/records/model/record-state';
import { isSelected, shownColumns } from '../../workspace/records/model/selection';
import { runAction } from '../../workspace/shell/actions';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { cellAround } from './cell-focus';
import { fitColumns } from './column-layout';
import { openCell } from './open-cell';

/** The record set in which a cell was pressed, until the button is let go, so that other drags select nothing. */
let selecting: RecordSet | undefined;
window.addEventListener('mouseup', () => (selecting = undefined));

/** The cell of an event, unless that is a row header or a total. */
function valueCellOf({ target }: MouseEvent): CellPosition | undefined {
  const cell = cellAround(target);
  return cell && cell.position >= 0 && cell.ordinal >= 0 ? cell : undefined;
}

/** `extend` selects the rows up to this one. */
function selectRow(records: RecordSet, position: number, extend: boolean): void {
  const { state } = records;
  const columns = shownColumns(state);
  const from = extend ? (state.anchor ?? state).position : position;
  records.moveTo({ position, ordinal: columns[0]?.ordinal });
  records.selectTo({ position: from, ordinal: columns.at(-1)?.ordinal ?? 0 });
}

/** For the element around a grid. Plain cells have no handlers of their own. */
export function mouseHandlers(records: RecordSet): DOMAttributes<HTMLElement> {
  return {
    onMouseDown(event) {
      const cell = cellAround(event.target);
      if (!cell || Number.isNaN(cell.position)) return;
      if (Number.isNaN(cell.ordinal)) return selectRow(records, cell.position, event.shiftKey);
      selecting = event.button === 0 ? records : undefined;
      // A right click within the selection keeps it, for the menu to act on.
      if (selecting || !isSelected(records.state, cell.position, cell.ordinal)) records.moveTo(cell, event.shiftKey);
    },
    onMouseOver(event) {
      const cell = selecting === records ? valueCellOf(event) : undefined;
      const { position, ordinal } = records.state;
      if (cell && (cell.position !== position || cell.ordinal !== ordinal)) records.moveTo(cell, true);
    },
    onClick({ target }) {
      const cell = cellAround(target);
      if (!cell || cell.position >= 0 || Number.isNaN(cell.ordinal)) return;
      records.moveTo({ ordinal: cell.ordinal });
      runAction('column.options');
    },
    onDoubleClick(event) {
      if (valueCellOf(event)) return openCell(records);
      const edge = event.target instanceof Element ? event.target.closest('.ag-header-cell-resize') : null;
      const column = records.state.columns[Number(edge?.closest('[col-id]')?.getAttribute('col-id'))];
      if (column) fitColumns(records, [column]);
    },
    onContextMenu(event) {
      const { target } = event;
      if ((cellAround(target)?.position ?? -1) >= 0) showContextMenu('cell', event);
      else if (target instanceof Element && target.closest('.ag-header-row-column')) showContextMenu('header', event);
    },
    onDrop(event) {
      const cell = valueCellOf(event);
      const column = cell && records.state.columns[cell.ordinal];
      if (column) fileDropProps(records, cell.position, column).onDrop?.(event);
    },
  };
}
