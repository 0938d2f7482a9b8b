import { create } from 'zustand';
import type { SavedView } from '../../../shared/views/view';
import { call } from '../../base/ipc/call';
import { actionsChanged } from './actions';
import type { Database } from './database';

/** By location, since a database that is open twice has one list. */
export const useSavedViews = create<Record<string, SavedView[] | undefined>>(() => ({}));
useSavedViews.subscribe(actionsChanged);

/** The saved views and queries, in the order of their names. */
export function savedViewsOf({ info }: Database): SavedView[] {
  return useSavedViews.getState()[info.location] ?? [];
}

/** Another window may have changed them. */
export async function readSavedViews({ handle, info }: Database): Promise<void> {
  useSavedViews.setState({ [info.location]: await call('views.list', { database: handle }) });
}

export async function changeSavedViews(
  { handle, info }: Database,
  change: { remove?: string; put?: SavedView },
): Promise<void> {
  useSavedViews.setState({ [info.location]: await call('views.change', { database: handle, ...change }) });
}
