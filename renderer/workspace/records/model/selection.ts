import type { RecordColumn } from '../../../../shared/views/layout';
import type { RecordState } from './record-state';

export interface SelectedRange {
  first: number;
  count: number;
  columns: RecordColumn[];
}

const placeOf = ({ place, ordinal }: RecordColumn): number => place ?? ordinal;

/** In the order in which they stand. A detail leaves out the columns that tie it to its master, unless it has no others. */
export function shownColumns({ columns, link }: Pick<RecordState, 'columns' | 'link'>): RecordColumn[] {
  const chosen = columns.filter(({ isHidden }) => !isHidden).sort((left, right) => placeOf(left) - placeOf(right));
  const shown = chosen.filter(({ name }) => !link?.relation.childColumns.includes(name));
  return shown.length > 0 ? shown : chosen;
}

/** Grows from left to right, as ordinals do until columns are moved. */
export function placeAt({ columns }: Pick<RecordState, 'columns'>, ordinal: number): number {
  return columns[ordinal]?.place ?? ordinal;
}

/** The ordinal of the current column if that is shown, and else of a shown one beside it. */
export function nearestShown(state: Pick<RecordState, 'columns' | 'link' | 'ordinal'>): number {
  const shown = shownColumns(state);
  if (!state.columns[state.ordinal]) return shown[0]?.ordinal ?? state.ordinal;
  return (shown.find((column) => placeOf(column) >= placeAt(state, state.ordinal)) ?? shown.at(-1))?.ordinal ?? 0;
}

export function isBetween(value: number, one: number, other: number): boolean {
  return value >= Math.min(one, other) && value <= Math.max(one, other);
}

function isColumnSelected(state: RecordState, ordinal: number): boolean {
  const anchor = state.anchor ?? state;
  return isBetween(placeAt(state, ordinal), placeAt(state, anchor.ordinal), placeAt(state, state.ordinal));
}

export function isSelected(state: RecordState, position: number, ordinal: number): boolean {
  const anchor = state.anchor ?? state;
  return isBetween(position, anchor.position, state.position) && isColumnSelected(state, ordinal);
}

/** The rectangle between the current cell and the anchor. */
export function selectedRange(state: RecordState): SelectedRange {
  const anchor = state.anchor ?? state;
  return {
    first: Math.min(anchor.position, state.position),
    count: Math.min(Math.abs(anchor.position - state.position) + 1, state.count),
    columns: shownColumns(state).filter(({ ordinal }) => isColumnSelected(state, ordinal)),
  };
}
