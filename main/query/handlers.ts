import { randomUUID } from 'node:crypto';
import { messageOf, misuse } from '../../shared/errors';
import type { queryCalls } from '../../shared/ipc/query';
import { splitBatches } from '../../shared/sql/batches';
import { commandFor } from '../data/statement';
import { OpenDatabase } from '../databases/open-database';
import type { Handlers } from '../gateway/handler';
import { History } from '../history/history';
import { announce } from '../storage/notices';
import { callRoutine } from './call-routine';
import { execute } from './execute';
import { explainScript } from './plan';
import { QueryTab } from './query-tab';
import { runScript } from './run-script';
import { readScriptFile, writeScriptFile } from './script-file';

const EDITOR_LIMIT = 16 * 1024 * 1024;
const TRANSACTION_NOTES = { begin: 'A transaction has begun.', commit: 'Committed.', rollback: 'Rolled back.' };

export const queryHandlers: Handlers<typeof queryCalls> = {
  async 'query.open'({ database }, { handles }) {
    const handle = randomUUID();
    const tab = new QueryTab(handles.get(database, OpenDatabase).target, handles, handle);
    handles.add(tab, database, handle);
    // It connects while the user types. If that fails, the first run tries again and says why.
    tab.connection.open().catch(() => undefined);
    return handle;
  },

  async 'query.run'({ tab: handle, script }, context) {
    const tab = context.handles.get(handle, QueryTab);
    const { target, provider } = tab.connection;
    const outcome = await tab.run(context, (audience) => {
      tab.results.clear();
      return runScript(tab.connection, script, audience);
    });
    new History(target.location)
      .add(script.text, provider.syntax, outcome.error !== undefined)
      .catch((error: unknown) => announce(messageOf(error)));
    return outcome;
  },

  async 'query.call'({ tab: handle, ...call }, context) {
    const tab = context.handles.get(handle, QueryTab);
    return tab.run(context, (audience) => {
      tab.results.clear();
      return callRoutine(tab.connection, call, audience);
    });
  },

  async 'query.plan'({ tab: handle, script }, context) {
    const tab = context.handles.get(handle, QueryTab);
    return tab.use(context.signal, (signal) => explainScript(tab.connection, script, signal));
  },

  'query.cancel': async ({ tab }, { handles }) => handles.get(tab, QueryTab).cancel(),

  async 'query.transaction'({ tab: handle, action, isolation }, context) {
    const tab = context.handles.get(handle, QueryTab);
    const { connection } = tab;
    const { dialect, syntax } = connection.provider;
    return tab.run(context, async (audience) => {
      if (connection.inTransaction === (action === 'begin')) {
        throw misuse(action === 'begin' ? 'A transaction is already open.' : 'No transaction is open.');
      }
      const text = action === 'begin' ? dialect.transaction.begin(isolation) : dialect.transaction[action];
      const [batch] = splitBatches(text, syntax);
      // The statement is not in the editor, so its messages have no line to lead to.
      const lineless: typeof audience = {
        ...audience,
        message: (message) => audience.message({ ...message, line: undefined }),
      };
      const [error] = (await execute(commandFor(connection, { text }), lineless, batch)).errors;
      const isNested = action === 'commit' && connection.inTransaction;
      const note = isNested
        ? 'An inner transaction has ended. The outer one is still open.'
        : TRANSACTION_NOTES[action];
      if (!error) audience.message({ kind: 'note', text: note });
      return { error, rowsAffected: -1, changedStructure: false };
    });
  },

  'history.search': async ({ database, search }, { handles }) =>
    new History(handles.get(database, OpenDatabase).target.location).search(search),

  'history.clear': async ({ database }, { handles }) =>
    new History(handles.get(database, OpenDatabase).target.location).clear(),

  'script.read': ({ path }) => readScriptFile(path, EDITOR_LIMIT),

  'script.write': ({ path, text, encoding }) => writeScriptFile(path, text, encoding),
};
