import type { imageCalls } from '../../shared/ipc/images';
import { planValueStream } from '../browsing/read-value';
import type { Handlers } from '../gateway/handler';
import { runJob } from '../jobs/run-job';
import { replaceFile } from '../text-files/replace-file';

export const imageHandlers: Handlers<typeof imageCalls> = {
  async 'images.save'({ source, form, path }, { handles, signal }) {
    const from = 'value' in source ? source : await planValueStream(source.address, handles, signal);
    await replaceFile(path, (temporary) => runJob('images', 'saveValue', { from, form, path: temporary }, { signal }));
  },
};
