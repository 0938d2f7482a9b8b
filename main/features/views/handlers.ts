import { sameObject } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import type { viewCalls } from '../../../shared/ipc/views';
import { hideSecrets } from '../../../shared/sql/secrets';
import { sameName, sqlIn } from '../../../shared/views/view';
import type { Handlers } from '../../system/gateway/handler';
import { isAmongFiles } from '../../system/text-files/replace-file';
import { OpenDatabase } from '../databases/open-database';
import { readViewFile, writeViewFile } from './view-file';
import { lastViewsOf, savedViewsOf } from './view-stores';

export const viewHandlers: Handlers<typeof viewCalls> = {
  'views.list': async ({ database }, { handles }) => savedViewsOf(handles.get(database, OpenDatabase).target).read(),

  async 'views.change'({ database, remove, put }, { handles }) {
    const { target, provider } = handles.get(database, OpenDatabase);
    if (put && sqlIn(put).some(({ sql }) => hideSecrets(sql, provider.syntax) !== sql))
      throw misuse('Its SQL may hold a password, which is never kept. Use a parameter in its place.');
    const store = savedViewsOf(target);
    const gone = [remove, put?.name].filter((name) => name !== undefined);
    await store.update((list) =>
      [...list.filter(({ name }) => !gone.some((other) => sameName(name, other))), ...(put ? [put] : [])].sort(
        (left, right) => left.name.localeCompare(right.name, undefined, { numeric: true }),
      ),
    );
    return store.read();
  },

  'views.readLast': async ({ database }, { handles }) => lastViewsOf(handles.get(database, OpenDatabase).target).read(),

  'views.keepLast': async ({ database, view }, { handles }) =>
    lastViewsOf(handles.get(database, OpenDatabase).target).update((list) => [
      ...list.filter(({ table }) => !sameObject(table, view.table)),
      view,
    ]),

  'views.readFile': async ({ database, path }, { handles }) =>
    readViewFile(path, handles.get(database, OpenDatabase).provider),

  async 'views.writeFile'({ database, path, saved }, { handles }) {
    if (await isAmongFiles(path, [handles.get(database, OpenDatabase).target.settings.path]))
      throw misuse(`${path} is the database itself, which the view would replace. Choose another file.`);
    await writeViewFile(path, saved);
  },
};
