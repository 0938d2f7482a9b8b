import { join } from 'node:path';
import { RowglassError } from '../../../shared/errors';
import type { editingCalls } from '../../../shared/ipc/editing';
import { limitsOf } from '../../data/seam/provider';
import type { Handlers } from '../../system/gateway/handler';
import { readValue } from '../browsing/read-value';
import { selectionOf } from '../browsing/sources';
import { TableSql } from '../browsing/table-sql';
import { OpenDatabase } from '../databases/open-database';
import { consequencesOf } from './consequences';
import { Journal } from './journal';
import { locateRow } from './locate-row';
import { ParentRows } from './parent-rows';
import { SavePlan } from './save-plan';
import { readRange, stageContent, stageFile } from './staged-files';
import { previewSql } from './statements';

export const editingHandlers: Handlers<typeof editingCalls> = {
  async 'editing.open'({ database }, { handles }) {
    const journal = await Journal.open(handles.get(database, OpenDatabase));
    // First in its queue, so that a close that comes early removes no file that is still needed.
    const restored = journal.restore();
    restored.catch(() => undefined);
    return { journal: handles.add(journal, database), ...(await restored) };
  },

  'editing.keep': async ({ journal, changes, dropped }, { handles }) =>
    handles.get(journal, Journal).keep(changes, dropped),

  'editing.save': async ({ journal, changes, ...choices }, { handles, signal, update }) =>
    handles.get(journal, Journal).save(changes, choices, { signal, progress: update }),

  async 'editing.preview'({ journal, changes }, { handles, signal }) {
    const { database } = handles.get(journal, Journal);
    return previewSql(
      await database.readCatalog((_, query) => SavePlan.read(database.provider, query, changes), signal),
    );
  },

  'editing.locate': async ({ query, key }, { handles, signal }) =>
    locateRow(await selectionOf(query, handles, signal), key, signal),

  async 'editing.limits'({ database: handle, table }, { handles, signal }) {
    const database = handles.get(handle, OpenDatabase);
    return (await database.table(table, signal)).columns.map((column) => limitsOf(database.provider, column));
  },

  async 'editing.stageFile'({ journal, table, column: name, path, wrap = false }, { handles, signal }) {
    const { database, path: folder } = handles.get(journal, Journal);
    const column = new TableSql(database.provider, await database.table(table, signal)).column(name);
    return stageFile(folder, { path, wrap, column, limits: limitsOf(database.provider, column) }, signal);
  },

  async 'editing.stageStored'({ journal, address }, { handles, signal }) {
    const value = await readValue(address, handles, { signal });
    if (!(value instanceof Uint8Array))
      throw new RowglassError('conflict', 'The row has changed. Refresh, then try again.');
    const { kind, file, cell } = await stageContent(handles.get(journal, Journal).path, [value], signal);
    return { kind, file, cell };
  },

  'editing.readFile': async ({ journal, file, start, length }, { handles }) =>
    readRange(join(handles.get(journal, Journal).path, file), start, length),

  'editing.consequences': async (request, { handles, signal }) =>
    consequencesOf(handles.get(request.database, OpenDatabase), request, signal),

  'editing.findParents': async (request, { handles, signal }) =>
    (await ParentRows.of(handles.get(request.database, OpenDatabase), request, signal)).find(
      request.text,
      request.limit,
    ),

  'editing.nameParents': async (request, { handles, signal }) =>
    (await ParentRows.of(handles.get(request.database, OpenDatabase), request, signal)).names(request.keys),
};
