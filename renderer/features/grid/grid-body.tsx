import {
  CellStyleModule,
  ColumnApiModule,
  type ColumnResizedEvent,
  CustomFilterModule,
  type GridApi,
  InfiniteRowModelModule,
  PinnedRowModule,
  RenderApiModule,
  RowApiModule,
  type RowHeightParams,
  ScrollApiModule,
  TooltipModule,
} from 'ag-grid-community';
import { AgGridReact } from 'ag-grid-react';
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { PAGE_SIZE } from '../../../shared/ipc/browsing';
import { ROW_HEIGHT } from '../../base/controls/list-keys';
import { styleNonce } from '../../base/controls/style-nonce';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords, useWanted } from '../../workspace/records/model/use-records';
import { COMMON_DEFINITION, columnDefinitions } from './column-definitions';
import { changeColumns, isFrozen, rowsInSight } from './column-layout';
import { type GridRow, datasourceOf, updateRows, updateSelection } from './datasource';
import { gridTheme } from './theme';

const MODULES = [
  CellStyleModule,
  ColumnApiModule,
  CustomFilterModule,
  InfiniteRowModelModule,
  PinnedRowModule,
  RenderApiModule,
  RowApiModule,
  ScrollApiModule,
  TooltipModule,
];
/** Rows beyond those on screen that are kept loaded, so that ordinary scrolling meets no gap. */
const LOOK_AHEAD = 60;
const TOTALS_ROW = [{}];
const totalsHeight = ({ node }: RowHeightParams): number | undefined => (node.rowPinned ? ROW_HEIGHT : undefined);
const leaveGrid = (): false => false;

/** A column that has just been added reaches AG Grid a moment later. */
export function showColumn(api: GridApi, ordinal: number): void {
  if (api.getColumn(String(ordinal))) api.ensureColumnVisible(String(ordinal));
}

function keepWidths(records: RecordSet, { finished, source, columns }: ColumnResizedEvent): void {
  if (!finished || source !== 'uiColumnResized' || !columns) return;
  const widths = columns.map(
    (column) => [Number(column.getColId()), { width: Math.round(column.getActualWidth()) }] as const,
  );
  changeColumns(records, new Map(widths));
}

/** Only the moved column's pinning counts: in a narrow window AG Grid unpins others by itself. */
function keepOrder(records: RecordSet, api: GridApi, movedId: string | undefined): void {
  const order = api
    .getAllDisplayedColumns()
    .flatMap((column) => (column.getColId() === 'row' ? [] : Number(column.getColId())));
  const frozen = movedId !== undefined && api.getColumn(movedId)?.getPinned() === 'left';
  const isChanged = frozen !== isFrozen(records.state, Number(movedId));
  changeColumns(records, new Map(isChanged ? [[Number(movedId), { frozen }]] : []), order);
}

/** In a layout effect, so that no frame shows the rows of an earlier master or an earlier selection. */
function useUpdates(records: RecordSet, api: GridApi<GridRow> | undefined): void {
  const state = useRecords(records, (whole) => whole);
  const drawn = useRef<typeof state>(undefined);
  useLayoutEffect(() => {
    if (!api || api.isDestroyed()) return;
    const [before, now] = [drawn.current, records.state];
    drawn.current = now;
    if (now.revision !== before?.revision || now.error !== before.error) updateRows(api, records);
    if (now.position !== before?.position || now.ordinal !== before.ordinal || now.anchor !== before.anchor)
      updateSelection(api, before ?? now, now);
  }, [api, records, state]);
}

/** AG Grid gives a new height only to the rows that exist, and those that come later in the same block keep the old. */
function useRowHeight(api: GridApi<GridRow> | undefined, rowHeight: number): void {
  const applied = useRef(rowHeight);
  useLayoutEffect(() => {
    if (!api || api.isDestroyed() || applied.current === rowHeight) return;
    applied.current = rowHeight;
    api.setGridOption('rowHeight', rowHeight);
    api.purgeInfiniteCache();
  }, [api, rowHeight]);
}

interface GridBodyProps {
  records: RecordSet;
  api: GridApi<GridRow> | undefined;
  rowHeight: number;
  onReady(api: GridApi<GridRow>): void;
  /** Tab has reached the grid from outside. */
  onEnter(): void;
}

/** AG Grid: it scrolls, draws headers and cells, and lets the user move and size columns. */
export function GridBody({ records, api, rowHeight, onReady, onEnter }: GridBodyProps): ReactNode {
  const [range, setRange] = useState({ first: 0, count: 0 });
  const columns = useRecords(records, (state) => state.columns);
  const sample = useRecords(records, (state) => state.sample);
  const looks = useRecords(records, (state) => state.looks);
  const showsTotals = useRecords(records, (state) => state.choices.showsTotals);
  const definitions = useMemo(
    () => columnDefinitions(records, { columns, sample, looks }),
    [records, columns, sample, looks],
  );
  const datasource = useMemo(() => datasourceOf(records), [records]);
  /** The current column is scrolled to when it has a new place, and not when another is merely resized. */
  const shownFor = useRef<typeof columns>(undefined);
  useWanted(records, range.first, range.count);
  useRowHeight(api, rowHeight);
  useUpdates(records, api);

  return (
    <AgGridReact<GridRow>
      modules={MODULES}
      theme={gridTheme}
      styleNonce={styleNonce}
      rowModelType="infinite"
      datasource={datasource}
      cacheBlockSize={PAGE_SIZE}
      maxBlocksInCache={6}
      defaultColDef={COMMON_DEFINITION}
      columnDefs={definitions}
      rowHeight={rowHeight}
      getRowHeight={totalsHeight}
      floatingFiltersHeight={ROW_HEIGHT + 2}
      rowBuffer={3}
      pinnedBottomRowData={showsTotals ? TOTALS_ROW : undefined}
      animateRows={false}
      enableBrowserTooltips
      ensureDomOrder
      suppressColumnMoveAnimation
      suppressDragLeaveHidesColumns
      suppressMoveWhenColumnDragging
      suppressNoRowsOverlay
      suppressRowHoverHighlight
      tabToNextHeader={leaveGrid}
      focusGridInnerElement={() => {
        onEnter();
        return true;
      }}
      onGridReady={(event) => onReady(event.api)}
      onNewColumnsLoaded={(event) => {
        if (shownFor.current !== columns) showColumn(event.api, records.state.ordinal);
        shownFor.current = columns;
      }}
      onColumnResized={(event) => keepWidths(records, event)}
      onColumnMoved={({ api: grid, finished, source, column }) => {
        if (finished && source === 'uiColumnMoved') keepOrder(records, grid, column?.getColId());
      }}
      onColumnPinned={({ api: grid, source, column }) => {
        if (source.startsWith('uiColumn')) keepOrder(records, grid, column?.getColId());
      }}
      onViewportChanged={({ firstRow, lastRow }) => {
        rowsInSight.set(records, { first: firstRow, count: lastRow - firstRow + 1 });
        // In steps, so that most scrolling changes nothing.
        const first = Math.max(Math.floor(firstRow / LOOK_AHEAD) - 1, 0) * LOOK_AHEAD;
        const wanted = (Math.ceil(lastRow / LOOK_AHEAD) + 1) * LOOK_AHEAD - first;
        if (first !== range.first || wanted !== range.count) setRange({ first, count: wanted });
      }}
    />
  );
}
