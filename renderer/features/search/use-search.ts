import { useEffect, useRef, useState } from 'react';
import { isCancellation, messageOf } from '../../../shared/errors';
import type { SearchUpdate, TableMatches } from '../../../shared/ipc/search';
import { currentRegion } from '../../../shared/values/region';
import { call } from '../../base/ipc/call';
import type { Database } from '../../workspace/shell/database';

export interface Search {
  text: string;
  phase: 'running' | 'ended' | 'stopped';
  found: TableMatches[];
  done: number;
  total?: number;
  /** The table that is being searched. */
  current?: string;
  error?: string;
}

interface Searching {
  search: Search | undefined;
  start(text: string, includesViews: boolean): void;
  stop(): void;
}

/** One search at a time. It goes on while its tab is hidden, and stops when that closes. */
export function useSearch(database: Database): Searching {
  const [search, setSearch] = useState<Search>();
  const running = useRef<AbortController>(undefined);
  const stop = (): void => running.current?.abort();
  useEffect(() => () => running.current?.abort(), []);

  function start(text: string, includesViews: boolean): void {
    stop();
    const own = (running.current = new AbortController());
    let state: Search = { text, phase: 'running', found: [], done: 0 };
    const change = (part: Partial<Search>): void => {
      state = { ...state, ...part };
      if (running.current === own) setSearch(state);
    };
    const onUpdate = (update: SearchUpdate): void =>
      update.type === 'searched'
        ? change({ found: [...state.found, update.matches] })
        : change({ done: update.done, total: update.total, current: database.nameOf(update.object) });
    change({});
    const request = { database: database.handle, text, includesViews, region: currentRegion() };
    call('search.run', request, { signal: own.signal, onUpdate }).then(
      (total) => change({ phase: 'ended', done: total, total }),
      (error: unknown) => change({ phase: 'stopped', error: isCancellation(error) ? undefined : messageOf(error) }),
    );
  }

  return { search, start, stop };
}
