import { sameObject } from '../../../shared/catalog';
import {
  type DatabaseChoices,
  type Preferences,
  databaseChoicesSchema,
  preferencesSchema,
  type settingsCalls,
} from '../../../shared/ipc/settings';
import { OpenDatabase } from '../databases/open-database';
import type { Handlers } from '../../system/gateway/handler';
import { locationKey } from '../../system/storage/location-key';
import { Store } from '../../system/storage/store';
import { mergeSession } from './merge-session';

const preferences = new Store<Preferences>({
  file: 'preferences.json',
  version: 1,
  schema: preferencesSchema,
  empty: { theme: 'system', recent: [] },
});

function choicesOf({ target }: OpenDatabase): Store<DatabaseChoices> {
  return new Store({
    file: `choices/${locationKey(target.location)}.json`,
    version: 1,
    schema: databaseChoicesSchema,
    empty: { tables: [], relations: [] },
  });
}

export const settingsHandlers: Handlers<typeof settingsCalls> = {
  async 'preferences.read'(_, { host }) {
    const stored = await preferences.read();
    host.setTheme?.(stored.theme);
    return stored;
  },

  async 'preferences.change'(change, { host }) {
    if (change.theme) host.setTheme?.(change.theme);
    await preferences.update((stored) => ({ ...stored, ...change }));
  },

  'session.change': (change) =>
    preferences.update((stored) => ({
      ...stored,
      session: mergeSession(stored.session ?? [], change),
      activeTab: change.activeTab,
    })),

  'choices.read': async ({ database }, { handles }) => choicesOf(handles.get(database, OpenDatabase)).read(),

  async 'choices.change'({ database, change }, { handles }) {
    const { tables = [] } = change;
    await choicesOf(handles.get(database, OpenDatabase)).update((stored) => {
      const others = stored.tables.filter((old) => !tables.some(({ table }) => sameObject(table, old.table)));
      return { ...stored, ...change, tables: [...others, ...tables] };
    });
  },
};
