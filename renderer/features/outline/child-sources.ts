import type { Relation } from '../../../shared/catalog';
import type { RecordColumn } from '../../../shared/views/layout';
import { call, release } from '../../base/ipc/call';
import { countChildren } from '../../workspace/records/model/child-counts';
import { linkTo } from '../../workspace/records/model/master-link';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import { RecordSet } from '../../workspace/records/model/record-set';
import type { Criteria } from '../../workspace/records/model/record-state';
import { relationTitle } from '../../workspace/records/model/relation-title';
import { shownColumns } from '../../workspace/records/model/selection';

/** A record set that has been started, and the way to free it. */
export interface OpenRecords {
  records: RecordSet;
  close(): void;
}

/** One kind of child rows of one row: through a relation, or in a column of a SHAPE. */
export interface ChildSource {
  title: string;
  relation?: Relation;
  count(signal?: AbortSignal): Promise<number>;
  open(criteria?: Partial<Criteria>): Promise<OpenRecords>;
}

export function started(records: RecordSet, handle?: string): OpenRecords {
  const stop = records.start();
  return {
    records,
    close() {
      stop();
      if (handle) release(handle);
    },
  };
}

export function hasChildSources({ database, state }: RecordSet): boolean {
  return state.table
    ? database.detailRelations(state.table).length > 0
    : state.columns.some(({ children }) => children !== undefined);
}

/** The columns of a row itself, without those that hold its children or tie it to its master. */
export function ownColumns({ state }: RecordSet): RecordColumn[] {
  return shownColumns(state).filter(({ children }) => children === undefined);
}

export function childSources({ database, origin, state }: RecordSet, row: ViewRow): ChildSource[] {
  if ('table' in origin) {
    return database.detailRelations(origin.table).map((relation) => {
      const link = linkTo(relation, row, state.columns);
      return {
        title: relationTitle(database, relation),
        relation,
        count: (signal) => countChildren(database, link, signal),
        open: async (criteria) => started(new RecordSet(database, { table: relation.child }, { ...criteria, link })),
      };
    });
  }
  return state.columns
    .filter(({ children }) => children !== undefined)
    .map(({ name: title, ordinal }) => ({
      title,
      count: async () => Number(row.cells[ordinal]),
      async open() {
        const cell = { result: origin.result, row: Number(row.key?.[0]), ordinal };
        const { handle, columns } = await call('result.children', cell);
        return started(new RecordSet(database, { result: handle, columns, title }), handle);
      },
    }));
}
