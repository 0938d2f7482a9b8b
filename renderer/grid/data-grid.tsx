import './grid.css';
import {
  ColumnApiModule,
  type GridApi,
  type IDatasource,
  InfiniteRowModelModule,
  PinnedRowModule,
  RenderApiModule,
  ScrollApiModule,
} from 'ag-grid-community';
import { AgGridReact } from 'ag-grid-react';
import {
  type KeyboardEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useReducer,
  useRef,
  useState,
} from 'react';
import { ROW_HEIGHT } from '../controls/list-keys';
import { styleNonce } from '../controls/style-nonce';
import { pictureColumns } from '../records/pictures';
import type { RecordSet } from '../records/record-set';
import { shownColumns } from '../records/selection';
import { useRecords, useWanted } from '../records/use-records';
import { showContextMenu } from '../shell/context-menu';
import { focusCurrentCell } from './cell-focus';
import { columnDefinitions } from './column-definitions';
import { EditorOverlay } from './editor-overlay';
import { handleGridKey } from './grid-keys';
import { ColumnsRevision, GridRow } from './grid-row';
import { gridTheme } from './theme';

const MODULES = [ColumnApiModule, InfiniteRowModelModule, PinnedRowModule, RenderApiModule, ScrollApiModule];
const PICTURE_ROW_HEIGHT = 56;
/** Rows beyond those on screen that are kept loaded, so that ordinary scrolling meets no gap. */
const LOOK_AHEAD = 60;
const TOTALS_ROW = [{}];
const always = (): true => true;
const leaveGrid = (): false => false;

/** AG Grid's rows are empty: it scrolls and virtualises, and each row reads the record set, which is the one cache. */
function emptyRows(records: RecordSet): IDatasource {
  return {
    getRows: ({ startRow, endRow, successCallback }) =>
      successCallback(
        Array.from({ length: endRow - startRow }, () => ({})),
        records.state.count,
      ),
  };
}

/** A column that has just been added reaches AG Grid a moment later. */
function showColumn(api: GridApi, ordinal: number): void {
  if (!api.isDestroyed() && api.getColumn(String(ordinal))) api.ensureColumnVisible(String(ordinal));
}

export function DataGrid({ records }: { records: RecordSet }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [api, setApi] = useState<GridApi>();
  const [range, setRange] = useState({ first: 0, count: 0 });
  const columns = useRecords(records, (state) => state.columns);
  const sample = useRecords(records, (state) => state.sample);
  const count = useRecords(records, (state) => state.count);
  const showsTotals = useRecords(records, (state) => state.choices.showsTotals);
  const emptyText = useRecords(records, ({ count: rows, isLoading, error, filters, find }) => {
    if (rows > 0 || isLoading || error !== undefined) return undefined;
    return filters.length > 0 || find ? 'No rows match.' : 'No rows.';
  });
  const rowHeight = pictureColumns({ columns, sample }).length > 0 ? PICTURE_ROW_HEIGHT : ROW_HEIGHT;
  const [columnsRevision, columnsChanged] = useReducer((revision: number) => revision + 1, 0);
  const rowParameters = useMemo(() => ({ records }), [records]);
  const datasource = useMemo(() => emptyRows(records), [records]);
  const definitions = useMemo(
    () => columnDefinitions(records, shownColumns({ columns, link: records.state.link }), sample),
    [records, columns, sample],
  );
  useWanted(records, range.first, range.count);

  const showCurrentCell = useCallback(
    (takeFocus: boolean) => {
      const { position, ordinal, count: rows, editing } = records.state;
      if (!api || api.isDestroyed()) return;
      showColumn(api, ordinal);
      if (takeFocus && !editing && element.current) focusCurrentCell(element.current);
      if (position >= rows) return;
      api.setRowCount(rows, true);
      api.ensureIndexVisible(position);
    },
    [api, records],
  );

  // Given here and not as props, which reach AG Grid a frame later, and its events the rows another frame after that.
  useLayoutEffect(() => {
    if (!api || api.isDestroyed()) return;
    api.setGridOption('columnDefs', definitions);
    showColumn(api, records.state.ordinal);
    columnsChanged();
  }, [api, records, definitions]);

  useLayoutEffect(() => {
    if (api && !api.isDestroyed()) api.setRowCount(count, true);
  }, [api, count]);

  useEffect(() => {
    showCurrentCell(false);
    return records.store.subscribe((now, before) => {
      const isReached = (state: typeof now): boolean => !state.isLoading && state.position < state.count;
      const moved = now.position !== before.position || now.ordinal !== before.ordinal;
      if (!moved && (isReached(before) || !isReached(now))) return;
      const focused = document.activeElement;
      showCurrentCell(element.current?.contains(focused) === true && !focused?.closest('.ag-header'));
    });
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
    else if (!handleGridKey(records, event.nativeEvent, pageRows)) return;
    event.preventDefault();
    // AG Grid would move by itself too.
    event.stopPropagation();
  }

  return (
    <div
      ref={element}
      className="data-grid fill"
      data-pane
      tabIndex={-1}
      onFocus={({ target, currentTarget, relatedTarget }) => {
        const header = target.closest('.ag-header-cell')?.getAttribute('col-id');
        const isEntered = target === currentTarget && !currentTarget.contains(relatedTarget);
        // A row gets the focus from Shift+Tab, or from a click beside its cells.
        if (target.matches('.ag-row')) focusCurrentCell(currentTarget);
        else if (isEntered) showCurrentCell(true);
        else if (header && header !== 'row') records.moveTo({ ordinal: Number(header) });
      }}
      onKeyDownCapture={onKeyDown}
      onContextMenu={(event) => {
        // From the keyboard, the event's target is AG Grid's own header cell, around ours.
        if (event.target instanceof Element && event.target.matches('.ag-header-cell'))
          showContextMenu('header', event);
      }}
    >
      <ColumnsRevision value={columnsRevision}>
        <AgGridReact
          key={rowHeight}
          modules={MODULES}
          theme={gridTheme}
          styleNonce={styleNonce}
          rowModelType="infinite"
          datasource={datasource}
          infiniteInitialRowCount={Math.max(count, 1)}
          maxBlocksInCache={4}
          rowHeight={rowHeight}
          rowBuffer={3}
          isFullWidthRow={always}
          fullWidthCellRenderer={GridRow}
          fullWidthCellRendererParams={rowParameters}
          onVirtualColumnsChanged={columnsChanged}
          onColumnResized={columnsChanged}
          pinnedBottomRowData={showsTotals ? TOTALS_ROW : undefined}
          animateRows={false}
          suppressColumnMoveAnimation
          suppressNoRowsOverlay
          tabToNextCell={leaveGrid}
          tabToNextHeader={leaveGrid}
          onGridReady={(event) => setApi(event.api)}
          onViewportChanged={({ firstRow, lastRow }) => {
            // In steps, so that most scrolling changes nothing.
            const first = Math.max(Math.floor(firstRow / LOOK_AHEAD) - 1, 0) * LOOK_AHEAD;
            const wanted = (Math.ceil(lastRow / LOOK_AHEAD) + 1) * LOOK_AHEAD - first;
            if (first !== range.first || wanted !== range.count) setRange({ first, count: wanted });
          }}
        />
      </ColumnsRevision>
      {emptyText && <div className="grid-empty muted">{emptyText}</div>}
      <EditorOverlay records={records} grid={element} returnFocus={() => showCurrentCell(true)} />
    </div>
  );
}
