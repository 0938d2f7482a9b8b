import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { version } from '../../../package.json';
import { misuse } from '../../../shared/errors';
import type { hostCalls } from '../../../shared/ipc/host';
import { PROVIDERS } from '../../data/providers/registry';
import { watchNotices } from '../../system/storage/notices';
import { replaceFile } from '../../system/text-files/replace-file';
import type { Handlers } from '../../system/gateway/handler';
import { watchPageRebuilds } from './page-rebuilds';

export const hostHandlers: Handlers<typeof hostCalls> = {
  'host.start': async (_, { host }) => ({
    version,
    target: host.takeTarget(),
    databaseExtensions: PROVIDERS.flatMap((provider) => provider.fileExtensions),
  }),

  async 'host.watch'(_, { host, signal, update }) {
    host.watch?.(update, signal);
    watchNotices((message) => update({ type: 'notice', message }), signal);
    watchPageRebuilds(() => update({ type: 'rebuilt' }), signal);
    await once(signal, 'abort');
  },

  'host.setMenus': async (menus, { host }) => host.setMenus?.(menus),

  'host.closeWindow': async (_, { host }) => host.closeWindow?.(),

  async 'host.savePdf'({ path }, { host }) {
    if (!host.printToPdf) throw misuse('In a browser, choose Print and then Save as PDF.');
    const pdf = await host.printToPdf();
    await replaceFile(path, (temporary) => writeFile(temporary, pdf));
  },

  'handle.close': (handle, { handles }) => handles.close(handle),
};
