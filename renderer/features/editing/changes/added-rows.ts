import { type ObjectName, sameObject } from '../../../../shared/catalog';
import { stagedIn } from '../../../../shared/editing/staged-value';
import type { RowChange, StagedValue } from '../../../../shared/ipc/editing';
import { valueText } from '../../../../shared/values/text';
import type { MasterLink } from '../../../workspace/records/model/record-state';
import type { Changes } from './changes';

/** The values that make a row a child of a detail's master. Nothing while there is no master with a key. */
export function tieTo({ relation, master, values }: MasterLink): RowChange['values'] | undefined {
  if (!master?.id && !values) return undefined;
  return relation.childColumns.map((column, index) => ({
    column,
    staged: master?.id
      ? { kind: 'parent', row: master.id, column: relation.parentColumns[index] ?? '' }
      : { kind: 'value', value: values?.[index] ?? null },
  }));
}

function targetOf(staged: StagedValue | undefined): string | undefined {
  if (staged?.kind === 'parent') return staged.row;
  return staged?.kind === 'value' && staged.value !== null ? valueText(staged.value) : undefined;
}

/** A table's added rows; with a link, those of its master alone. */
export function addedUnder(changes: Changes, table: ObjectName, link: MasterLink | undefined): RowChange[] {
  const tie = link ? tieTo(link) : [];
  return [...changes.values()].filter(
    (change) =>
      change.kind === 'insert' &&
      sameObject(change.table, table) &&
      tie?.every(({ column, staged }) => targetOf(stagedIn(change, column)) === targetOf(staged)),
  );
}
