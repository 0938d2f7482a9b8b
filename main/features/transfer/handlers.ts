import { misuse } from '../../../shared/errors';
import type { transferCalls } from '../../../shared/ipc/transfer';
import { runJob } from '../../data/jobs/run-job';
import type { Handlers } from '../../system/gateway/handler';
import { isAmongFiles, replaceFile } from '../../system/text-files/replace-file';
import { planRowStream } from '../browsing/row-stream';
import { OpenDatabase } from '../databases/open-database';
import { noteWritten } from '../host/written';
import { planPackedStream } from './export/packed-stream';
import { transferJobs } from './jobs';

/** Keeps the wizard quick. The import itself looks at every row before it writes one. */
const PREVIEWED_ROWS = 20_000;

export const transferHandlers: Handlers<typeof transferCalls> = {
  async 'transfer.export'(
    { query, ordinals, range, labels, database: handle, path, ...options },
    { handles, signal, update },
  ) {
    const database = handles.get(handle, OpenDatabase);
    if (await isAmongFiles(path, [database.target.settings.path])) {
      throw misuse(`${path} is the database itself, which the export would replace. Choose another file.`);
    }
    const table = query.source.kind === 'table' ? await database.table(query.source.table, signal) : undefined;
    const stream = await planRowStream(query, { ordinals, range, labels }, handles, signal);
    const packed = range || labels ? undefined : await planPackedStream(query, ordinals, handles, signal);
    const input = { ...options, stream, packed, table, provider: database.provider.id };
    const written = await replaceFile(
      path,
      (temporary) => runJob(transferJobs.exportRows, { ...input, path: temporary }, { signal, progress: update }),
      { isLarge: true },
    );
    noteWritten(handles, path);
    return written;
  },

  'transfer.preview'({ database, ...request }, { handles, signal }) {
    const { target } = handles.get(database, OpenDatabase);
    return runJob(transferJobs.previewImport, { ...request, target, rowLimit: PREVIEWED_ROWS }, { signal });
  },

  'transfer.import'({ database, ...request }, { handles, signal, update }) {
    const { target } = handles.get(database, OpenDatabase);
    return runJob(transferJobs.importFile, { ...request, target }, { signal, progress: update });
  },
};
