import type { Relation } from '../../../../shared/catalog';
import type { Filter } from '../../../../shared/ipc/browsing';
import { isWhole } from '../../../../shared/values/cell';
import { identityOf } from '../../../../shared/values/text';
import type { Column, Value } from '../../../../shared/values/value';
import type { ViewRow } from './record-editor';
import type { MasterLink } from './record-state';

/** The values of named columns, or nothing when one is NULL or too long to be in the page. */
export function valuesOf(row: ViewRow, columns: readonly Column[], names: string[]): Value[] | undefined {
  const cells = names.map((name) => row.cells[columns.findIndex((column) => column.name === name)] ?? null);
  const values = cells.filter(isWhole).filter((value) => value !== null);
  return values.length === names.length ? values : undefined;
}

export function linkTo(relation: Relation, master: ViewRow | undefined, masterColumns: readonly Column[]): MasterLink {
  const isStored = master && master.mark !== 'added';
  return {
    relation,
    master,
    values: isStored ? valuesOf(master.stored ?? master, masterColumns, relation.parentColumns) : undefined,
  };
}

export function equalityFilters(columns: readonly Column[], names: string[], values: Value[]): Filter[] {
  return names.map((name, index) => ({
    ordinal: columns.findIndex((column) => column.name === name),
    operator: 'equals',
    value: values[index] ?? null,
    exact: true,
  }));
}

/** Nothing when no stored row can match. */
export function linkFilters({ relation, values }: MasterLink, childColumns: readonly Column[]): Filter[] | undefined {
  const filters = values && equalityFilters(childColumns, relation.childColumns, values);
  return filters?.map((filter, index) => ({
    ...filter,
    parent: { table: relation.parent, column: relation.parentColumns[index] ?? '' },
  }));
}

export function isSameLink(left: MasterLink, right: MasterLink | undefined): boolean {
  return (
    left.master?.id === right?.master?.id &&
    left.isAwaited === right?.isAwaited &&
    identityOf(left.values ?? []) === identityOf(right?.values ?? [])
  );
}
