import type { GridApi } from 'ag-grid-community';
import { type CSSProperties, createContext } from 'react';
import { ROW_HEADER_WIDTH } from './row-header';

/** The columns in and near the view, worked out once for all rows. */
export interface VisibleColumns {
  places: { ordinal: number; index: number }[];
  /** For the element around a row's cells. Cells without a style of their own share one, and leave less garbage. */
  style: CSSProperties;
}

export const NO_COLUMNS: VisibleColumns = { places: [], style: {} };

export const VisibleColumnsContext = createContext(NO_COLUMNS);

export function visibleColumnsOf(api: GridApi): VisibleColumns {
  const visible = api.getAllDisplayedVirtualColumns().filter((column) => !column.isPinned());
  const [first] = visible;
  if (!first) return NO_COLUMNS;
  const firstIndex = api.getAllDisplayedColumns().indexOf(first);
  return {
    places: visible.map((column, place) => ({ ordinal: Number(column.getColId()), index: firstIndex + place })),
    style: {
      left: ROW_HEADER_WIDTH + (first.getLeft() ?? 0),
      gridTemplateColumns: visible.map((column) => `${column.getActualWidth()}px`).join(' '),
    },
  };
}
