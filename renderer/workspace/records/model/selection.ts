import type { RecordColumn } from './layout';
import type { RecordState } from './record-state';

export interface SelectedRange {
  first: number;
  count: number;
  columns: RecordColumn[];
}

/** A detail leaves out the columns that tie it to its master, unless it has no others. */
export function shownColumns({ columns, link }: Pick<RecordState, 'columns' | 'link'>): RecordColumn[] {
  const shown = columns.filter(({ name }) => !link?.relation.childColumns.includes(name));
  return shown.length > 0 ? shown : columns;
}

export function isBetween(value: number, one: number, other: number): boolean {
  return value >= Math.min(one, other) && value <= Math.max(one, other);
}

export function isSelected(state: RecordState, position: number, ordinal: number): boolean {
  const anchor = state.anchor ?? state;
  return isBetween(position, anchor.position, state.position) && isBetween(ordinal, anchor.ordinal, state.ordinal);
}

/** The rectangle between the current cell and the anchor. */
export function selectedRange(state: RecordState): SelectedRange {
  const anchor = state.anchor ?? state;
  return {
    first: Math.min(anchor.position, state.position),
    count: Math.min(Math.abs(anchor.position - state.position) + 1, state.count),
    columns: shownColumns(state).filter(({ ordinal }) => isBetween(ordinal, anchor.ordinal, state.ordinal)),
  };
}
