import { changesNothing, originalIn, parentsOf } from '../../../../shared/editing/staged-value';
import { groupBy } from '../../../../shared/group-by';
import type { Conflict, RowChange, StagedValue } from '../../../../shared/ipc/editing';
import { counted } from '../../../../shared/values/text';
import type { Column } from '../../../../shared/values/value';

/** By id, in the order in which the rows were first touched. */
export type Changes = ReadonlyMap<string, RowChange>;

/** A copy that is being changed. The changes in it are shared with the undo list, and never altered. */
export type Draft = Map<string, RowChange>;

export interface CellEdit {
  column: Column;
  /** Absent to leave the column to its default, or as it was. */
  staged?: StagedValue;
  /** It replaces even a value that means the same, as 1 does -1. */
  isCopy?: boolean;
}

/** `row` is the row's change so far, or an empty one. A value that is put back as it was is no change. */
export function setValues(changes: Draft, row: RowChange, edits: CellEdit[]): void {
  const values = new Map(row.values.map(({ column, staged }) => [column, staged]));
  for (const { column, staged, isCopy } of edits) {
    const original = originalIn(row, column.name);
    if (!staged || (original !== undefined && changesNothing(staged, original, column, isCopy)))
      values.delete(column.name);
    else values.set(column.name, staged);
  }
  if (row.kind === 'update' && values.size === 0) changes.delete(row.id);
  else changes.set(row.id, { ...row, values: [...values].map(([column, staged]) => ({ column, staged })) });
}

/** Drops changes. An added row takes its added children along, and stored rows stop referring to it. */
export function discard(changes: Draft, ids: Iterable<string>): void {
  const references = [...changes.values()].flatMap((change) =>
    parentsOf(change).map((parent) => ({ parent, id: change.id })),
  );
  const children = new Map(groupBy(references, ({ parent }) => parent));
  const dropped = new Set(ids);
  for (const id of dropped) {
    changes.delete(id);
    for (const child of (children.get(id) ?? []).flatMap((reference) => changes.get(reference.id) ?? [])) {
      const values = child.values.filter(({ staged }) => staged.kind !== 'parent' || staged.row !== id);
      if (child.kind === 'insert' || values.length === 0) dropped.add(child.id);
      else changes.set(child.id, { ...child, values });
    }
  }
}

export function deleteRows(changes: Draft, rows: RowChange[]): void {
  for (const row of rows) if (row.kind !== 'insert') changes.set(row.id, { ...row, kind: 'delete', values: [] });
  discard(
    changes,
    rows.flatMap(({ id, kind }) => (kind === 'insert' ? id : [])),
  );
}

/** Takes the row as it is now for the original, so that the next save writes over it unless it changes yet again. */
export function keepMine(changes: Draft, { id, theirs }: Conflict): void {
  const change = changes.get(id);
  if (change && theirs) changes.set(id, { ...change, original: theirs });
}

/** `1 row added, 2 changed`. */
export function summarize(changes: Iterable<RowChange>): string {
  const kinds = Array.from(changes, ({ kind }) => kind);
  return Object.entries(KIND_WORDS)
    .map(([kind, word]) => ({ word, count: kinds.filter((other) => other === kind).length }))
    .filter(({ count }) => count > 0)
    .map(({ word, count }) => `${counted(count, 'row')} ${word}`)
    .join(', ');
}

export const KIND_WORDS = { insert: 'added', update: 'changed', delete: 'deleted' } as const;
