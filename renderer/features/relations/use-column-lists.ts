import { useCallback } from 'react';
import { useStore } from 'zustand';
import type { ColumnList } from '../../../shared/catalog';
import { call } from '../../base/ipc/call';
import { type Loaded, useLoad } from '../../base/ipc/use-load';
import type { Database } from '../../workspace/shell/database';

/** Every table and view with its column names, read again whenever the catalog is. */
export function useColumnLists(database: Database): Loaded<ColumnList[]> {
  const objects = useStore(database.store, (state) => state.objects);
  const load = useCallback(
    async (signal: AbortSignal) => {
      await database.ready;
      return objects.length > 0 ? call('database.columnLists', { database: database.handle }, { signal }) : [];
    },
    [database, objects],
  );
  return useLoad(load);
}
