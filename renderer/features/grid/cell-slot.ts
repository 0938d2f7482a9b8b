import type { HTMLAttributes } from 'react';
import type { RecordColumn } from '../../workspace/records/model/layout';

export interface CellSlot {
  column: RecordColumn;
  /** Among the grid's columns, of which the row header is the first. */
  index: number;
}

export function cellAttributes({ column, index }: CellSlot): HTMLAttributes<HTMLElement> {
  // The same attribute as on AG Grid's header cells.
  const id = { 'col-id': column.ordinal };
  return { ...id, role: 'gridcell', 'aria-colindex': index + 1 };
}
