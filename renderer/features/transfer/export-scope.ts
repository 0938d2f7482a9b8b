import { columnFilters } from '../../../shared/filters';
import type { RowQuery } from '../../../shared/ipc/browsing';
import type { ExportRequest } from '../../../shared/ipc/transfer';
import { counted } from '../../../shared/values/text';
import { type RecordColumn, titleOf } from '../../../shared/views/layout';
import type { RecordState } from '../../workspace/records/model/record-state';
import { selectedRange, shownColumns } from '../../workspace/records/model/selection';

/** Some rows and columns of a record set that can be exported. */
export interface ExportScope {
  label: string;
  query: RowQuery;
  columns: RecordColumn[];
  range?: ExportRequest['range'];
  /** Absent while unknown. */
  count?: number;
}

/** The narrowest comes first, as that is what the user has just set up. */
export function scopesOf(state: RecordState, query: RowQuery): [ExportScope, ...ExportScope[]] {
  const { link } = state;
  // A file needs the columns that tie a detail to its master, though the grid does not show them.
  const columns = shownColumns({ columns: state.columns });
  const count = state.isCounted ? state.count : undefined;
  const rows = count === undefined ? '' : ` (${counted(count, 'row')})`;
  const isFiltered = Boolean(query.find || query.filters?.length);
  const shown = link ? 'The rows of the current master' : 'The filtered rows';
  const scopes: [ExportScope, ...ExportScope[]] = [
    { label: `${isFiltered ? shown : 'All rows'}${rows}`, query, columns, count },
  ];
  if (isFiltered) scopes.push({ label: 'All rows', query: { ...query, filters: [], find: '' }, columns });
  const selected = selectedRange(state);
  if (selected.count * selected.columns.length > 1) {
    scopes.unshift({
      label: `The selection (${counted(selected.count, 'row')}, ${counted(selected.columns.length, 'column')})`,
      query,
      columns: selected.columns,
      range: { offset: selected.first, count: selected.count },
      count: selected.count,
    });
  }
  return scopes;
}

/** A selection of computed columns alone keeps them whatever `computed` says. */
export function partOf(
  { query, columns, range }: ExportScope,
  extras: { labels: boolean; computed: boolean },
): Pick<ExportRequest, 'query' | 'ordinals' | 'titles' | 'range' | 'labels'> {
  const stored = columns.filter((column) => !column.computed);
  const written = extras.computed || stored.length === 0 ? columns : stored;
  const ordinals = written.map(({ ordinal }) => ordinal);
  // A lookup without a name would only repeat its key, but a filter or the sort may still need it.
  const isWanted = (ordinal: number): boolean =>
    Boolean(query.find) ||
    [...columnFilters(query.filters ?? []), ...(query.sort ?? [])].some(
      (field) => field.label && field.ordinal === ordinal,
    ) ||
    columns.some((column) => column.ordinal === ordinal && column.lookup?.isNamed);
  const lookups = query.lookups?.filter(({ ordinal }) => isWanted(ordinal));
  const labels = extras.labels && columns.some(({ lookup }) => lookup?.isNamed);
  return { query: { ...query, lookups }, ordinals, titles: written.map(titleOf), range, labels };
}
