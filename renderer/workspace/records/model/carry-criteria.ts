import type { ResolvedLookup } from './layout';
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
  function carry<Field extends { ordinal: number; label?: boolean }>(fields: Field[]): Field[] {
    const carried = fields.flatMap((field) => {
      const name = before[field.ordinal];
      const ordinal = name === undefined || name === after[field.ordinal] ? field.ordinal : after.indexOf(name);
      const hasLabel = lookups.some((lookup) => lookup.ordinal === ordinal && lookup.isNamed);
      if (ordinal < 0 || (field.label && !hasLabel)) return [];
      return ordinal === field.ordinal ? field : { ...field, ordinal };
    });
    return fields.every((field, index) => field === carried[index]) ? fields : carried;
  }
  return { filters: carry(filters), sort: carry(sort) };
}
