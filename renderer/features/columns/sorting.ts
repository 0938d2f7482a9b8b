import type { RecordColumn } from '../../../shared/views/layout';
import type { RecordSet } from '../../workspace/records/model/record-set';

/** A foreign key sorts by its name, which is what is read. `adds` keeps the other columns of the sort. */
export function sortBy(
  records: RecordSet,
  column: RecordColumn,
  descending: boolean | undefined,
  adds: boolean = false,
): void {
  const { ordinal, lookup } = column;
  const others = adds ? records.state.sort.filter((key) => key.ordinal !== ordinal) : [];
  records.setCriteria({
    sort: descending === undefined ? others : [...others, { ordinal, label: lookup?.isNamed, descending }],
  });
}

/** Ascending, descending, then unsorted. */
export function cycleSort(records: RecordSet, column: RecordColumn, adds: boolean): void {
  const key = records.state.sort.find(({ ordinal }) => ordinal === column.ordinal);
  sortBy(records, column, key?.descending ? undefined : key !== undefined, adds);
}
