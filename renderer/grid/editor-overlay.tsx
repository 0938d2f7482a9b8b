import { type ReactNode, type RefObject, useLayoutEffect, useState } from 'react';
import type { CellEditorProps } from '../records/record-editor';
import type { RecordSet } from '../records/record-set';
import { useRecords } from '../records/use-records';
import { stepColumn } from './grid-keys';

interface EditorOverlayProps {
  records: RecordSet;
  grid: RefObject<HTMLElement | null>;
  returnFocus(): void;
}

/** Lays the record set's editor over the current cell. It is outside the rows, so scrolling cannot destroy it. */
export function EditorOverlay({ records, grid, returnFocus }: EditorOverlayProps): ReactNode {
  const editing = useRecords(records, (state) => state.editing);
  const [place, setPlace] = useState<{ left: number; top: number; width: number; minHeight: number }>();

  useLayoutEffect(() => {
    const element = grid.current;
    if (!editing || !element) return setPlace(undefined);
    let frame = 0;
    function follow(): void {
      const cell = element?.querySelector('.grid-cell.current')?.getBoundingClientRect();
      const origin = element?.getBoundingClientRect();
      if (cell && origin)
        setPlace({
          left: cell.left - origin.left,
          top: cell.top - origin.top,
          width: cell.width,
          minHeight: cell.height,
        });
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

  const Editor = records.editor?.CellEditor;
  if (!editing || !place || !Editor) return null;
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
      <Editor position={position} ordinal={ordinal} typed={editing.typed} onDone={onDone} />
    </div>
  );
}
