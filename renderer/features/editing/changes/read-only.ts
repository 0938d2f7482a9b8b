import { whyGenerated, whyNoKey } from '../../../../shared/editing/limits';
import type { RecordColumn } from '../../../../shared/views/layout';
import type { ViewRow } from '../../../workspace/records/model/record-editor';
import type { RecordSet } from '../../../workspace/records/model/record-set';
import { tieTo } from './added-rows';

export function whyNoNewRows({ database: { info }, state: { table, link }, title }: RecordSet): string | undefined {
  if (info.isCopy) return `${info.title} is read-only. Use File › Save as SQLite for a copy that can be edited.`;
  if (info.readOnly) return info.whyNoWriting ?? `${info.title} is open read-only. Open it for writing to change it.`;
  if (table?.kind === 'view')
    return `${title} is a view, whose rows cannot be told apart safely. Edit the tables behind it.`;
  return link && !tieTo(link)
    ? 'There is no row above for these rows to belong to. Choose one that has a key.'
    : undefined;
}

export function whyRowIsFixed(records: RecordSet, row: ViewRow): string | undefined {
  const reason = whyNoNewRows(records);
  if (reason !== undefined || row.mark === 'added') return reason;
  if (row.missing) return 'Someone else has deleted this row. Refresh to see the current rows.';
  return row.key ? undefined : whyNoKey(records.title, records.state.table);
}

/** Without `row`, for a row that is about to be added. */
export function whyReadOnly(records: RecordSet, row: ViewRow | undefined, column: RecordColumn): string | undefined {
  const reason = row ? whyRowIsFixed(records, row) : whyNoNewRows(records);
  if (reason !== undefined) return reason;
  if (row?.mark === 'deleted') return 'This row is marked for deletion. Revert it first.';
  if (column.computed) return `${column.name} is computed by Rowglass, and is not in the table.`;
  // SQLite could number any whole-number key, also one that has to name the row's parent.
  const namesParent = column.generated === 'identity' && column.lookup && (!row || row.mark === 'added');
  return namesParent ? undefined : whyGenerated(column);
}
