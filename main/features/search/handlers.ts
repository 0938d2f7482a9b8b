import type { searchCalls } from '../../../shared/ipc/search';
import type { Handlers } from '../../system/gateway/handler';
import { OpenDatabase } from '../databases/open-database';
import { searchDatabase } from './search-database';

export const searchHandlers: Handlers<typeof searchCalls> = {
  async 'search.run'({ database: handle, ...request }, { handles, signal, update }) {
    const database = handles.get(handle, OpenDatabase);
    let total = 0;
    for await (const step of searchDatabase(database, request, signal)) {
      if (step.type === 'searching') {
        total = step.total;
        update(step);
        continue;
      }
      const [first] = step.search?.cellQueries(step.matches.columns, 1) ?? [];
      // The match stands without its example. Whatever prevents one shows when the rows are opened.
      const [row] = first ? await database.read(first.statement, signal).catch(() => []) : [];
      update({ type: 'searched', matches: { ...step.matches, example: row && first?.cellsOf(row)[0]?.text } });
    }
    return total;
  },
};
