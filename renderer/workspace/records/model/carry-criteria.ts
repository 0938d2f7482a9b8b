import { columnFilters, mapColumns } from '../../../../shared/filters';
import type { Field } from '../../../../shared/ipc/browsing';
import type { ResolvedLookup } from '../../../../shared/views/layout';
import type { Criteria } from './record-state';

/**
 * Filters and sort keys hold ordinals, so they must move with their columns when one is added or removed.
 * Those whose column or label is gone are dropped. `before` and `after` are the columns' names.
 */
export function carryCriteria(
  { filters, sort }: Criteria,
  before: string[],
  after: string[],
  lookups: ResolvedLookup[],
): Pick<Criteria, 'filters' | 'sort'> {
  function place(field: Field): { ordinal: number } | undefined {
    const name = before[field.ordinal];
    const ordinal = name === undefined || name === after[field.ordinal] ? field.ordinal : after.indexOf(name);
    const hasLabel = lookups.some((lookup) => lookup.ordinal === ordinal && lookup.isNamed);
    return ordinal < 0 || (field.label && !hasLabel) ? undefined : { ordinal };
  }
  const stays = (field: Field): boolean => place(field)?.ordinal === field.ordinal;
  return {
    filters: columnFilters(filters).every(stays) ? filters : mapColumns(filters, place),
    sort: sort.every(stays) ? sort : sort.flatMap((key) => (place(key) ? { ...key, ...place(key) } : [])),
  };
}
