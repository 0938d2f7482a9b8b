import { STAGED_NULL, stagedIn } from '../../../shared/editing/staged-value';
import { misuse } from '../../../shared/errors';
import type { Consequence, StagedValue } from '../../../shared/ipc/editing';
import { isWhole } from '../../../shared/values/cell';
import { counted } from '../../../shared/values/text';
import type { RecordColumn } from '../../../shared/views/layout';
import { holdKeys } from '../../base/controls/held-keys';
import { ask } from '../../base/controls/message-box';
import { withProgress } from '../../base/controls/progress-dialog';
import { call } from '../../base/ipc/call';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import { selectedRange, shownColumns } from '../../workspace/records/model/selection';
import { checkRowCount } from './changes/change-set';
import { deleteRows, discard } from './changes/changes';
import type { EditedTable, RowEdit } from './changes/edited-table';
import { whyNoNewRows, whyReadOnly, whyRowIsFixed } from './changes/read-only';

const EFFECTS: Record<Consequence['effect'], string> = {
  deleted: 'will be deleted too',
  'set null': 'will have that reference set to NULL',
  'set default': 'will have that reference set to its default',
  refused: 'will stop the save, unless deleted or changed first',
};

function consequenceText({ effect, count, isAtLeast, isPartlyHidden }: Consequence, table: string): string {
  if (count === 0) return `You may not see all rows of ${table}. Any that refer here ${EFFECTS[effect]}.`;
  return `${isAtLeast || isPartlyHidden ? 'At least ' : ''}${counted(count, 'row')} of ${table} ${EFFECTS[effect]}.`;
}

export function refuse(reason: string | undefined): void {
  if (reason !== undefined) throw misuse(reason);
}

async function selectedRows({ records, changeSet }: EditedTable): Promise<ViewRow[]> {
  changeSet.state.finishTyping?.();
  const { first, count } = selectedRange(records.state);
  checkRowCount(count);
  return records.load(first, count);
}

/** Adds rows, and goes to the first of them. */
async function append(table: EditedTable, rows: RowEdit[]): Promise<void> {
  const { records } = table;
  const counting = records.counted();
  // What is typed meanwhile is meant for the new row.
  holdKeys(counting);
  const position = await counting;
  table.stage(rows);
  const editable = shownColumns(records.state).filter(
    (column) => whyReadOnly(table.records, undefined, column) === undefined,
  );
  const first = editable.find(({ valueType }) => valueType !== 'binary');
  records.moveTo({ position, ordinal: first?.ordinal });
  if (first) records.beginEdit();
}

export async function addRow(table: EditedTable): Promise<void> {
  refuse(whyNoNewRows(table.records));
  await append(table, [{ edits: [] }]);
}

async function copyOf(
  table: EditedTable,
  row: ViewRow,
  { name, ordinal }: RecordColumn,
  position: number,
  signal: AbortSignal,
): Promise<StagedValue | undefined> {
  const staged = row.mark && stagedIn(table.changeOf(row), name);
  const cell = row.cells[ordinal] ?? null;
  const { query } = table.records;
  if (staged || row.mark === 'added' || !query) return staged;
  if (isWhole(cell)) return { kind: 'value', value: cell };
  const address = { query, key: row.key, position, ordinal };
  if (cell.kind === 'longText') return { kind: 'value', value: await call('rows.value', { address }, { signal }) };
  return call('editing.stageStored', { journal: await table.changeSet.journal, address }, { signal });
}

/** A key that is one column, and no reference, is left for the user to fill in. */
export async function duplicateRows(table: EditedTable): Promise<void> {
  refuse(whyNoNewRows(table.records));
  const { state } = table.records;
  const { first } = selectedRange(state);
  const [key, ...moreOfKey] = state.table?.primaryKey ?? [];
  const columns = state.columns.filter(
    (column) =>
      whyReadOnly(table.records, undefined, column) === undefined && (column.name !== key || moreOfKey.length > 0),
  );
  const rows = await selectedRows(table);
  const copies: RowEdit[] = [];
  await withProgress('Duplicating', async ({ signal, onUpdate }) => {
    for (const [done, row] of rows.entries()) {
      onUpdate({ done, total: rows.length, unit: 'rows' });
      const edits: RowEdit['edits'] = [];
      for (const column of columns)
        edits.push({ column, staged: await copyOf(table, row, column, first + done, signal) });
      copies.push({ edits });
    }
  });
  await append(table, copies);
}

async function confirmConsequences(table: EditedTable, rows: ViewRow[]): Promise<boolean> {
  const { records, changeSet } = table;
  const { database, source } = records;
  const keys = rows.flatMap(({ key }) => (key ? [key] : []));
  if (source.kind !== 'table' || keys.length === 0 || database.childRelations(table.name).length === 0) return true;
  const request = { ...source, keys, changes: [...changeSet.state.changes.values()] };
  const consequences = await withProgress('Finding related rows', ({ signal }) =>
    call('editing.consequences', request, { signal }),
  );
  if (consequences.length === 0) return true;
  const message = (
    <>
      Other rows {consequences.every(({ count }) => count === 0) && 'may '}refer to {rows.length === 1 ? 'it' : 'them'}.
      When you save:
      <ul>
        {consequences.map((consequence, index) => (
          <li key={index}>{consequenceText(consequence, database.nameOf(consequence.table))}</li>
        ))}
      </ul>
    </>
  );
  const what =
    rows.length === 1 && rows[0] ? table.changeOf(rows[0]).title : `${counted(rows.length, 'row')} of ${records.title}`;
  return (await ask(`Delete ${what}?`, message, ['Delete'])) !== undefined;
}

export async function deleteSelectedRows(table: EditedTable): Promise<void> {
  const rows = (await selectedRows(table)).filter(({ mark }) => mark !== 'deleted');
  for (const row of rows) refuse(whyRowIsFixed(table.records, row));
  if (!(await confirmConsequences(table, rows))) return;
  table.changeSet.edit((changes) =>
    deleteRows(
      changes,
      rows.map((row) => table.changeOf(row)),
    ),
  );
}

export async function revertSelectedRows(table: EditedTable): Promise<void> {
  const ids = (await selectedRows(table)).map((row) => table.idOf(row));
  table.changeSet.edit((changes) => discard(changes, ids));
}

/** Leaves out the cells that cannot be edited, and says why if those are all. */
export function stageWhereAllowed(table: EditedTable, rows: RowEdit[]): void {
  const allowed = rows
    .map(({ row, edits }) => ({
      row,
      edits: edits.filter(({ column }) => whyReadOnly(table.records, row, column) === undefined),
    }))
    .filter(({ edits }) => edits.length > 0);
  const column = rows[0]?.edits[0]?.column;
  if (allowed.length === 0 && column) refuse(whyReadOnly(table.records, rows[0]?.row, column));
  table.stage(allowed);
}

export async function setSelectionNull(table: EditedTable): Promise<void> {
  const edits = selectedRange(table.records.state).columns.map((column) => ({ column, staged: STAGED_NULL }));
  stageWhereAllowed(
    table,
    (await selectedRows(table)).map((row) => ({ row, edits })),
  );
}

/** The Delete key: it takes whole rows where those are selected, and otherwise empties cells. */
export function deleteSelection(table: EditedTable): Promise<void> {
  const { state } = table.records;
  const areRows = state.anchor !== undefined && selectedRange(state).columns.length === shownColumns(state).length;
  return areRows ? deleteSelectedRows(table) : setSelectionNull(table);
}
