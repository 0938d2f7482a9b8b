import { type Filter, isGroup } from '../../../shared/filters';
import type { RecordSet } from '../../workspace/records/model/record-set';

/** Whether a filter asks about this column and nothing else. */
export function isAbout(filter: Filter, ordinal: number): boolean {
  return isGroup(filter) ? filter.filters.every((member) => isAbout(member, ordinal)) : filter.ordinal === ordinal;
}

/** Puts filters in the place of others, or at the end where there were none. */
export function replaceFilters(records: RecordSet, isOld: (filter: Filter) => boolean, added: Filter[]): void {
  const { filters } = records.state;
  const kept = filters.filter((filter) => !isOld(filter));
  const place = filters.some(isOld) ? filters.findIndex(isOld) : filters.length;
  const next = [...kept.slice(0, place), ...added, ...kept.slice(place)];
  if (next.length !== filters.length || next.some((filter, index) => filter !== filters[index]))
    records.setCriteria({ filters: next });
}

/** The first element that matches in a record set's part of the window, without its details. */
export function elementIn(records: RecordSet, selector: string): HTMLElement | null {
  return document.querySelector(`[data-records="${records.id}"] ${selector}`);
}
