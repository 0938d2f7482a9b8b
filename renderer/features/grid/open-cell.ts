import { holdsText } from '../../../shared/editing/staged-value';
import { isWhole } from '../../../shared/values/cell';
import { titleOf } from '../../../shared/views/layout';
import { attempt, inform } from '../../base/controls/message-box';
import type { RecordSet } from '../../workspace/records/model/record-set';

const HOLDS_BYTES =
  'It holds bytes, such as a picture. Drop a file on the cell, or paste a file or hexadecimal such as 0x4142.';

/** Edits the current cell. One that cannot be edited in place is shown whole instead, or says why. */
export function openCell(records: RecordSet, typed?: string): void {
  const { currentRow: row, currentColumn: column, editor } = records;
  if (!row || !column) return;
  const cell = row.cells[column.ordinal] ?? null;
  const isTyped = column.lookup || column.spelling?.kind === 'guid' || holdsText(column, cell);
  const isBinary = (column.valueType === 'binary' && !isTyped) || (!isWhole(cell) && cell.kind === 'blob');
  const withoutEditor =
    'table' in records.origin
      ? 'This view comes from a file, so it is read-only. Save view makes it your own.'
      : 'These rows are a copy of what a query gave. Open their table to edit them.';
  const reason = editor ? editor.whyReadOnly(row, column.ordinal) : withoutEditor;
  if (!isBinary && reason === undefined) records.beginEdit(typed);
  else if (typed === undefined) records.showValuePane(true);
  else attempt(() => inform(`${titleOf(column)} cannot be ${reason ? 'edited' : 'typed into'}`, reason ?? HOLDS_BYTES));
}
