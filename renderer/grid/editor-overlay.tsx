import {
  type CSSProperties,
  type ReactNode,
  type RefObject,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import type { CellEditorProps } from '../records/record-editor';
import type { RecordSet } from '../records/record-set';
import { useRecords } from '../records/use-records';
import { runAction } from '../shell/actions';
import { stepColumn } from './grid-keys';

interface EditorOverlayProps {
  records: RecordSet;
  grid: RefObject<HTMLElement | null>;
  returnFocus(): void;
}

const LEAST_WIDTH = 130;

/** An editor grows with its text: downward in the grid's upper half, and upward in the lower. It stays in sight. */
function placeOver(cell: DOMRect, grid: DOMRect): CSSProperties {
  const width = Math.min(Math.max(cell.width, LEAST_WIDTH), grid.width);
  const isLow = cell.top > grid.top + grid.height / 2;
  return {
    left: Math.min(cell.left - grid.left, grid.width - width),
    ...(isLow ? { bottom: Math.max(grid.bottom - cell.bottom, 0) } : { top: Math.max(cell.top - grid.top, 0) }),
    width,
    minHeight: cell.height,
  };
}

/** Lays the record set's editor over the current cell. It is outside the rows, so scrolling cannot destroy it. */
export function EditorOverlay({ records, grid, returnFocus }: EditorOverlayProps): ReactNode {
  const editing = useRecords(records, (state) => state.editing);
  const row = useRecords(records, (state) => state.editing && records.currentRow);
  const [place, setPlace] = useState<CSSProperties>();

  // Not a shortcut, which would also apply while the tree or a tab strip has the focus.
  useEffect(() => {
    const element = grid.current;
    const onKeyDown = ({ key, ctrlKey, metaKey, target }: KeyboardEvent): void => {
      const isInCell = target instanceof Element && target.matches('.data-grid, .grid-cell');
      if (key === 'Delete' && !ctrlKey && !metaKey && isInCell) runAction('editing.deleteSelection');
    };
    element?.addEventListener('keydown', onKeyDown);
    return () => element?.removeEventListener('keydown', onKeyDown);
  }, [grid]);

  useLayoutEffect(() => {
    const element = grid.current;
    if (!editing || !element) return setPlace(undefined);
    let frame = 0;
    function follow(): void {
      const cell = element?.querySelector('.grid-cell.current')?.getBoundingClientRect();
      const origin = element?.getBoundingClientRect();
      if (cell && origin) setPlace(placeOver(cell, origin));
      // A row that was just added is drawn a moment later.
      else frame = requestAnimationFrame(follow);
    }
    follow();
    element.addEventListener('scroll', follow, true);
    return () => {
      cancelAnimationFrame(frame);
      element.removeEventListener('scroll', follow, true);
    };
  }, [editing, grid]);

  // An editor that something else has closed, such as a paste or a save, must not take the focus with it.
  const wasOpen = useRef(false);
  useEffect(() => {
    if (wasOpen.current && !editing && document.activeElement === document.body) returnFocus();
    wasOpen.current = editing !== undefined;
  });

  const Editor = records.editor?.CellEditor;
  if (!editing || !row || !place || !Editor) return null;
  const { position, ordinal } = records.state;
  const onDone: CellEditorProps['onDone'] = (move) => {
    // A click on another cell has already ended this edit, and must keep the focus.
    if (records.state.editing !== editing) return;
    const keepsFocus = document.activeElement?.closest('.editor-overlay, dialog') !== null;
    records.moveTo({ position: move === 'down' ? position + 1 : position });
    if (move === 'next' || move === 'previous') stepColumn(records, move === 'next' ? 1 : -1);
    if (keepsFocus) returnFocus();
  };
  return (
    <div className="editor-overlay" style={place}>
      <Editor row={row} position={position} ordinal={ordinal} typed={editing.typed} onDone={onDone} />
    </div>
  );
}
