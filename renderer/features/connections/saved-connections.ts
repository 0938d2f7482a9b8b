import { create } from 'zustand';
import { messageOf } from '../../../shared/errors';
import type { SavedConnection } from '../../../shared/ipc/connections';
import { call } from '../../base/ipc/call';
import { postNotice } from '../../workspace/shell/notices';

export const useSavedConnections = create<SavedConnection[]>(() => []);

/** Reads them anew, since another window may have changed them. */
export async function loadSavedConnections(): Promise<SavedConnection[]> {
  try {
    useSavedConnections.setState(await call('connections.list', undefined), true);
  } catch (error) {
    postNotice(messageOf(error));
  }
  return useSavedConnections.getState();
}
