import { isWhole } from '../../shared/values/cell';
import { attempt, inform } from '../controls/message-box';
import type { RecordSet } from '../records/record-set';

/** Edits the current cell. One that cannot be edited in place is shown whole instead, or says why. */
export function openCell(records: RecordSet, typed?: string): void {
  const { currentRow: row, currentColumn: column, editor, store } = records;
  if (!row || !column) return;
  const cell = row.cells[column.ordinal] ?? null;
  const isBinary = column.valueType === 'binary' || (!isWhole(cell) && cell.kind === 'blob');
  const reason = editor
    ? editor.whyReadOnly(row, column.ordinal)
    : 'These rows are a copy of what a query gave. Open their table to edit them.';
  if (!isBinary && reason === undefined) store.setState({ editing: { typed }, anchor: undefined });
  else if (typed === undefined) store.setState({ showsValuePane: true });
  else if (reason !== undefined) attempt(() => inform(`${column.name} cannot be edited`, reason));
}
