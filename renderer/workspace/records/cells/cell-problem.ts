import type { RecordColumn } from '../../../../shared/views/layout';
import type { ViewRow } from '../model/record-editor';
import type { RecordSet } from '../model/record-set';
import type { CellPosition } from '../model/record-state';
import { placeAt, shownColumns } from '../model/selection';

/** About a screen of rows. */
const NEARBY_ROWS = 40;

/**
 * What is wrong with a cell. A refusal that names none of the `shown` columns, as a broken rule may not, goes to the
 * row's first changed cell.
 */
export function problemAt(row: ViewRow, column: RecordColumn, shown: RecordColumn[]): string | undefined {
  if (row.problem === undefined) return undefined;
  const own = row.edits?.get(column.ordinal)?.problem;
  if (own !== undefined || shown.some(({ ordinal }) => row.edits?.get(ordinal)?.problem === row.problem)) return own;
  const blamed = shown.find(({ ordinal }) => row.edits?.get(ordinal)?.value) ?? shown[0];
  return blamed?.ordinal === column.ordinal ? row.problem : undefined;
}

/** The problem nearest to the current cell, so that its reason stays in sight after Enter or Tab has moved on. */
export function nearestProblem(records: RecordSet): (CellPosition & { problem: string }) | undefined {
  if (!records.editor?.hasChanges()) return undefined;
  const { state } = records;
  const shown = shownColumns(state);
  const distance = ({ ordinal }: RecordColumn): number =>
    Math.abs(placeAt(state, ordinal) - placeAt(state, state.ordinal));
  for (let away = 0; away <= NEARBY_ROWS; away++) {
    for (const position of [state.position - away, state.position + away]) {
      const row = position >= 0 ? records.rowAt(position) : undefined;
      if (row?.problem === undefined) continue;
      for (const column of shown.toSorted((left, right) => distance(left) - distance(right))) {
        const problem = problemAt(row, column, shown);
        if (problem !== undefined) return { position, ordinal: column.ordinal, problem };
      }
    }
  }
  return undefined;
}
