import type { outlineCalls } from '../../../shared/ipc/outline';
import type { Handlers } from '../../system/gateway/handler';
import { selectionOf } from '../browsing/sources';
import { findLoops } from './loops';

export const outlineHandlers: Handlers<typeof outlineCalls> = {
  async 'outline.loops'({ database, table, ...relation }, { handles, signal }) {
    const selection = await selectionOf({ source: { kind: 'table', database, table } }, handles, signal);
    return findLoops(selection, relation, signal);
  },
};
