import {
  type ColDef,
  ColumnApiModule,
  type GridApi,
  type IDatasource,
  type IsFullWidthRowParams,
  InfiniteRowModelModule,
  PinnedRowModule,
  RowApiModule,
  ScrollApiModule,
} from 'ag-grid-community';
import { AgGridReact } from 'ag-grid-react';
import { type ReactNode, useLayoutEffect, useMemo, useState } from 'react';
import { styleNonce } from '../../base/controls/style-nonce';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords, useWanted } from '../../workspace/records/model/use-records';
import { GridRow } from './grid-row';
import { gridTheme } from './theme';
import { NO_COLUMNS, VisibleColumnsContext, visibleColumnsOf } from './visible-columns';

const MODULES = [ColumnApiModule, InfiniteRowModelModule, PinnedRowModule, RowApiModule, ScrollApiModule];
/** Rows beyond those on screen that are kept loaded, so that ordinary scrolling meets no gap. */
const LOOK_AHEAD = 60;
const TOTALS_ROW = [{}];
const leaveGrid = (): false => false;

/** Each row reads the record set, which is the one cache. Any answer here would have AG Grid build its rows again. */
const NO_DATA: IDatasource = { getRows: () => undefined };

/** Every row is ours to draw. AG Grid takes one without an id for a stand-in, and builds it again when the count changes. */
function claimRow({ rowNode }: IsFullWidthRowParams): true {
  rowNode.id ??= String(rowNode.rowIndex);
  return true;
}

/** A column that has just been added reaches AG Grid a moment later. */
export function showColumn(api: GridApi, ordinal: number): void {
  if (api.getColumn(String(ordinal))) api.ensureColumnVisible(String(ordinal));
}

/** Even an unchanged count would have every row laid out again. */
export function setRowCount(api: GridApi, count: number): void {
  if (api.getDisplayedRowCount() !== count || !api.isLastRowIndexKnown()) api.setRowCount(count, true);
}

interface ScrollerProps {
  records: RecordSet;
  definitions: ColDef[];
  rowHeight: number;
  onReady(api: GridApi): void;
}

/** AG Grid: it scrolls, virtualises rows and columns, and draws the headers. */
export function Scroller({ records, definitions, rowHeight, onReady }: ScrollerProps): ReactNode {
  const [api, setApi] = useState<GridApi>();
  const [range, setRange] = useState({ first: 0, count: 0 });
  const [visibleColumns, setVisibleColumns] = useState(NO_COLUMNS);
  const columnsChanged = (event: { api: GridApi }): void => setVisibleColumns(visibleColumnsOf(event.api));
  const count = useRecords(records, (state) => state.count);
  const showsTotals = useRecords(records, (state) => state.choices.showsTotals);
  const rowParameters = useMemo(() => ({ records }), [records]);
  useWanted(records, range.first, range.count);

  useLayoutEffect(() => {
    if (api && !api.isDestroyed()) setRowCount(api, count);
  }, [api, count]);

  return (
    <VisibleColumnsContext value={visibleColumns}>
      <AgGridReact
        modules={MODULES}
        theme={gridTheme}
        styleNonce={styleNonce}
        rowModelType="infinite"
        datasource={NO_DATA}
        infiniteInitialRowCount={Math.max(count, 1)}
        maxBlocksInCache={4}
        columnDefs={definitions}
        rowHeight={rowHeight}
        rowBuffer={3}
        isFullWidthRow={claimRow}
        fullWidthCellRenderer={GridRow}
        fullWidthCellRendererParams={rowParameters}
        pinnedBottomRowData={showsTotals ? TOTALS_ROW : undefined}
        animateRows={false}
        suppressColumnMoveAnimation
        suppressNoRowsOverlay
        tabToNextHeader={leaveGrid}
        onGridReady={(event) => {
          setApi(event.api);
          columnsChanged(event);
          onReady(event.api);
        }}
        onNewColumnsLoaded={(event) => showColumn(event.api, records.state.ordinal)}
        onDisplayedColumnsChanged={columnsChanged}
        onVirtualColumnsChanged={columnsChanged}
        onColumnResized={columnsChanged}
        onViewportChanged={({ firstRow, lastRow }) => {
          // In steps, so that most scrolling changes nothing.
          const first = Math.max(Math.floor(firstRow / LOOK_AHEAD) - 1, 0) * LOOK_AHEAD;
          const wanted = (Math.ceil(lastRow / LOOK_AHEAD) + 1) * LOOK_AHEAD - first;
          if (first !== range.first || wanted !== range.count) setRange({ first, count: wanted });
        }}
      />
    </VisibleColumnsContext>
  );
}
