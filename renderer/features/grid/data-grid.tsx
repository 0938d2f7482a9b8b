import './grid.css';
import type { GridApi } from 'ag-grid-community';
import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { ROW_HEIGHT } from '../../base/controls/list-keys';
import { useAfterPaint } from '../../base/controls/use-after-paint';
import { pictureColumns } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { shownColumns } from '../../workspace/records/model/selection';
import { useRecords } from '../../workspace/records/model/use-records';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { focusCell } from './cell-focus';
import { columnDefinitions } from './column-definitions';
import { EditorOverlay } from './editor-overlay';
import { FirstScreen } from './first-screen';
import { followCurrentCell } from './follow-cell';
import { handleGridKey } from './grid-keys';
import { OnFirstRowsDrawn } from './grid-row';
import { ProblemNote } from './problem-note';
import { Scroller, setRowCount, showColumn } from './scroller';

const PICTURE_ROW_HEIGHT = 56;

export function DataGrid({ records }: { records: RecordSet }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const end = useRef<HTMLSpanElement>(null);
  const [api, setApi] = useState<GridApi>();
  const [isScrolledAcross, setIsScrolledAcross] = useState(false);
  const columns = useRecords(records, (state) => state.columns);
  const sample = useRecords(records, (state) => state.sample);
  const emptyText = useRecords(records, ({ count: rows, isLoading, error, filters, find }) => {
    if (rows > 0 || isLoading || error !== undefined) return undefined;
    return filters.length > 0 || find ? 'No rows match.' : 'No rows.';
  });
  const rowHeight = pictureColumns({ columns, sample }).length > 0 ? PICTURE_ROW_HEIGHT : ROW_HEIGHT;
  const definitions = useMemo(
    () => columnDefinitions(records, shownColumns({ columns, link: records.state.link }), sample),
    [records, columns, sample],
  );
  // The still picture is of the top left corner.
  const [awaitsRows, setAwaitsRows] = useState(records.state.position === 0 && records.state.ordinal <= 1);
  const onRowsDrawn = useCallback(() => setAwaitsRows(false), []);
  const showsFirstScreen = awaitsRows && rowHeight === ROW_HEIGHT && emptyText === undefined;
  const isPainted = useAfterPaint(columns.length > 0);

  const showCurrentCell = useCallback(
    (takeFocus: boolean) => {
      const { position, ordinal, count: rows, editing } = records.state;
      if (takeFocus && !editing && element.current) focusCell(element.current, records.state);
      if (!api || api.isDestroyed()) return;
      showColumn(api, ordinal);
      if (position >= rows) return;
      setRowCount(api, rows);
      api.ensureIndexVisible(position);
    },
    [api, records],
  );

  useEffect(() => {
    showCurrentCell(false);
    const hasFocus = (): boolean => element.current?.contains(document.activeElement) === true;
    const isInHeader = (): boolean => hasFocus() && document.activeElement?.closest('.ag-header') !== null;
    return followCurrentCell(records, () => showCurrentCell(hasFocus() && !isInHeader()), isInHeader);
  }, [records, showCurrentCell]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { target, currentTarget, key } = event;
    if (!(target instanceof Element)) return;
    const { position, ordinal, count: rows } = records.state;
    const pageRows = Math.max(Math.floor(currentTarget.clientHeight / rowHeight) - 2, 1);
    if (target.matches('.ag-header-cell') && key === 'ArrowDown' && rows > 0) {
      records.moveTo({ position: 0 });
      showCurrentCell(true);
    } else if (!target.matches('.data-grid, .grid-cell')) return;
    else if (key === 'ArrowUp' && position === 0 && !event.shiftKey) api?.setFocusedHeader(String(ordinal));
    else if (!handleGridKey(records, event.nativeEvent, pageRows)) {
      if (key !== 'Tab') return;
      // The browser goes on from wherever the focus is once this returns, and so leaves the grid.
      (event.shiftKey ? currentTarget : end.current)?.focus({ preventScroll: true });
      return event.stopPropagation();
    }
    event.preventDefault();
    // AG Grid would move by itself too.
    event.stopPropagation();
  }

  return (
    <div
      ref={element}
      className={`data-grid fill${isScrolledAcross ? ' scrolled-across' : ''}`}
      style={{ '--grid-line-height': `${rowHeight - 1}px` } as CSSProperties}
      data-pane
      tabIndex={-1}
      onFocus={({ target, currentTarget, relatedTarget }) => {
        const header = target.closest('.ag-header-cell')?.getAttribute('col-id');
        const isEntered = target === currentTarget && !currentTarget.contains(relatedTarget);
        // A row gets the focus from Shift+Tab, or from a click beside its cells.
        if (target.matches('.ag-row')) focusCell(currentTarget, records.state);
        else if (isEntered) showCurrentCell(true);
        else if (header && header !== 'row') records.moveTo({ ordinal: Number(header) });
      }}
      onKeyDownCapture={onKeyDown}
      onScrollCapture={({ target }) => {
        if (target instanceof Element && target.matches('.ag-grid-viewport'))
          setIsScrolledAcross(target.scrollLeft > 0);
      }}
      onContextMenu={(event) => {
        // From the keyboard, the event's target is AG Grid's own header cell, around ours.
        if (event.target instanceof Element && event.target.matches('.ag-header-cell'))
          showContextMenu('header', event);
      }}
    >
      {(isPainted || !showsFirstScreen) && (
        <OnFirstRowsDrawn value={awaitsRows ? onRowsDrawn : undefined}>
          <Scroller key={rowHeight} {...{ records, definitions, rowHeight }} onReady={setApi} />
        </OnFirstRowsDrawn>
      )}
      {showsFirstScreen && <FirstScreen records={records} definitions={definitions} />}
      {emptyText && <div className="grid-empty muted">{emptyText}</div>}
      <span ref={end} className="grid-end" tabIndex={-1} />
      <ProblemNote records={records} grid={element} />
      <EditorOverlay records={records} grid={element} returnFocus={() => showCurrentCell(true)} />
    </div>
  );
}
