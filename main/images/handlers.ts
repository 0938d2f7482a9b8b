import type { imageCalls } from '../../shared/ipc/images';
import { planValueStream } from '../browsing/read-value';
import { planRowStream } from '../browsing/row-stream';
import { OpenDatabase } from '../databases/open-database';
import type { Handlers } from '../gateway/handler';
import { runJob } from '../jobs/run-job';
import { replaceFile } from '../text-files/replace-file';
import { exportColumn } from './export-column';

export const imageHandlers: Handlers<typeof imageCalls> = {
  async 'images.save'({ source, form, path }, { handles, signal }) {
    const from = 'value' in source ? source : await planValueStream(source.address, handles, signal);
    await replaceFile(path, (temporary) => runJob('images', 'saveValue', { from, form, path: temporary }, { signal }));
  },

  'images.previewImport'({ database, ...request }, { handles, signal, update: progress }) {
    const { target } = handles.get(database, OpenDatabase);
    return runJob('images', 'previewImport', { ...request, target }, { signal, progress });
  },

  'images.import'({ database, ...request }, { handles, signal, update: progress }) {
    const { target } = handles.get(database, OpenDatabase);
    return runJob('images', 'importFolder', { ...request, target, skipsUnfit: true }, { signal, progress });
  },

  async 'images.export'({ query, ordinal, keys, ...request }, { handles, signal, update: progress }) {
    const rows = await planRowStream(query, { ordinals: [ordinal, ...keys] }, handles, signal);
    return exportColumn(rows, request, { signal, progress });
  },
};
