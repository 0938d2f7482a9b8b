import { misuse } from '../../../shared/errors';
import type { transferCalls } from '../../../shared/ipc/transfer';
import { runJob } from '../../data/jobs/run-job';
import type { Handlers } from '../../system/gateway/handler';
import { isAmongFiles, replaceFile } from '../../system/text-files/replace-file';
import { OpenDatabase } from '../databases/open-database';
import { noteWritten } from '../host/written';
import { transferJobs } from './jobs';
import { planExport } from './plan-export';

/** Keeps the wizard quick. The import itself looks at every row before it writes one. */
const PREVIEWED_ROWS = 20_000;

export const transferHandlers: Handlers<typeof transferCalls> = {
  async 'transfer.export'({ path, ...request }, { handles, signal, update }) {
    const database = handles.get(request.database, OpenDatabase);
    if (await isAmongFiles(path, [database.target.settings.path])) {
      throw misuse(`${path} is the database itself, which the export would replace. Choose another file.`);
    }
    const input = await planExport(request, handles, signal);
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
