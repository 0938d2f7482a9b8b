import { useCallback } from 'react';
import { useStore } from 'zustand';
import type { Relation, Table } from '../../../../shared/catalog';
import { identityOf } from '../../../../shared/values/text';
import { call } from '../../../base/ipc/call';
import { useLoad } from '../../../base/ipc/use-load';
import type { Database } from '../../shell/database';
import { linkFilters } from './master-link';
import type { MasterLink } from './record-state';

/** Counts wait this long, so that they never hold up the rows and a held arrow key starts none. */
const COUNT_DELAY_MILLISECONDS = 40;

/** True when an index leads to the rows of one master without reading the whole table. */
export function isIndexed(child: Table, { childColumns }: Relation): boolean {
  const keys = [child.primaryKey, ...child.indexes.map(({ columns }) => columns)];
  return keys.some(([first]) => first !== undefined && childColumns.includes(first));
}

export async function countChildren(database: Database, link: MasterLink, signal?: AbortSignal): Promise<number> {
  const table = link.relation.child;
  const filters = linkFilters(link, (await database.table(table)).columns);
  const source = { kind: 'table', database: database.handle, table } as const;
  return filters ? call('rows.count', { query: { source, filters } }, { signal }) : 0;
}

/** One count for each link, or nothing where it is not known yet or cannot be had. */
export function useChildCounts(database: Database, links: MasterLink[]): (number | undefined)[] | undefined {
  const revision = useStore(database.store, (state) => state.revision);
  const identity = links
    .map(({ relation, values, master }) => `${relation.name} ${!master} ${identityOf(values ?? [])}`)
    .join();
  const load = useCallback(
    async (signal: AbortSignal) => {
      await new Promise((resolve) => setTimeout(resolve, COUNT_DELAY_MILLISECONDS));
      const counts = [];
      // One at a time, so that they take one connection at most.
      for (const link of links)
        counts.push(link.master && (await countChildren(database, link, signal).catch(() => undefined)));
      return counts;
    },
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `identity` stands for the links, which are new at each render.
    [database, identity, revision],
  );
  return useLoad(load).value;
}
