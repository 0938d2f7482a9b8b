import { currentRegion } from '../../../shared/values/region';
import { fitView } from '../../../shared/views/fit-view';
import {
  type DetailView,
  type SavedView,
  type TableView,
  VIEW_EXTENSION,
  VIEW_VERSION,
  identityOfView,
  isDetailOf,
  isQuery,
  sameName,
} from '../../../shared/views/view';
import { confirmLoss } from '../../base/controls/message-box';
import { chooseFile } from '../../base/files/choose-file';
import { call } from '../../base/ipc/call';
import type { Database } from '../../workspace/shell/database';
import { changeSavedViews, readSavedViews, savedViewsOf } from '../../workspace/shell/saved-views';
import {
  type Tab,
  activateTab,
  removeTabs,
  savedNameOf,
  updateTab,
  useWorkspace,
} from '../../workspace/shell/workspace';
import { tableStateOf } from '../browsing/open-table';
import { recordsOfTab } from '../browsing/table-records';
import { scriptOf } from '../query/tabs/open-tabs';
import { askName, freeName } from './name-dialog';
import { tabsOfSaved, viewTab } from './opening';

export interface Saved {
  database: Database;
  saved: SavedView;
}

export const VIEW_FILTERS = [{ name: 'Rowglass views', extensions: [VIEW_EXTENSION] }];

/** A copy of the tables' choices goes into the view, so that it stays as it is and is whole in a colleague's hands. */
async function withChoices<Given extends TableView>(database: Database, view: Given, isTop: boolean): Promise<Given> {
  const { table: _name, ...usual } = database.choicesFor(view.table);
  const table = await database.table(view.table);
  const fitted = await fitView({ table, choices: view.choices ?? usual }, table, database);
  const { table: _table, ...choices } = fitted.choices;
  const known = view.details ?? [];
  // A detail that the user has not touched is listed only if its table has choices to bring along.
  const untouched = ((view.showsDetails ?? isTop) ? database.detailRelations(table) : [])
    .filter((relation) => !known.some((detail) => isDetailOf(detail, relation)))
    .filter(({ child }) => database.state.choices.tables.includes(database.choicesFor(child)))
    .map(({ child, childColumns }): DetailView => ({ table: database.choicesFor(child).table, by: childColumns }));
  const details = await Promise.all(
    [...known, ...untouched].map((detail) => withChoices(database, detail, false).catch(() => detail)),
  );
  return JSON.parse(JSON.stringify({ ...view, choices, details: details.length > 0 ? details : undefined })) as Given;
}

/** A view's tabs close. A query's keep their text, as a script that has not been saved. */
function forgetTabsOf(database: Database, name: string | undefined, except?: Tab): void {
  const tabs = name === undefined ? [] : tabsOfSaved(database, name).filter(({ id }) => id !== except?.id);
  for (const { id } of tabs) scriptOf(id)?.savedInTree(undefined, '');
  if (tabs.length > 0) removeTabs(({ id, kind }) => kind === 'table' && tabs.some((tab) => tab.id === id));
}

function hintFor(own: string | undefined, first: string): string {
  return own === undefined ? first : 'Keep the name to save it again, or give another to save a copy.';
}

/** The tab becomes the saved view's, as a document takes the name that it is saved under. */
export function saveView(tab: Tab): Promise<void> {
  const { database } = tab;
  const { saved: own, isFromFile } = tableStateOf(tab);
  const records = recordsOfTab(tab);
  return askName({
    database,
    title: 'Save view',
    okLabel: 'Save',
    own,
    suggestion: own ?? freeName(database, isFromFile ? tab.title : `${records.title} view`),
    hint: hintFor(own, 'It keeps the filters, sort, columns and details, and is listed under Saved views.'),
    async store(name, replaced) {
      const described = await withChoices(database, records.describe(), true);
      const region = described.find || described.filters ? currentRegion() : undefined;
      const put = { version: VIEW_VERSION, name, ...described, ...(region && { region }) } as const;
      const next = { ...viewTab(database, put, { saved: name }), id: crypto.randomUUID() } as Tab;
      await changeSavedViews(database, { put });
      forgetTabsOf(database, replaced, tab);
      useWorkspace.setState(({ tabs }) => ({ tabs: tabs.map((other) => (other.id === tab.id ? next : other)) }));
      const { filters, sort, find, position, ordinal, view } = records.state;
      recordsOfTab(next).restore({ filters, sort, find, position, ordinal, view });
      activateTab(next.id);
    },
  });
}

/** A script that has a file stays with its file, and the tree gets a copy. */
export function saveQuery(tab: Tab): Promise<void> {
  const { database } = tab;
  const own = savedNameOf(tab);
  return askName({
    database,
    title: 'Save query',
    okLabel: 'Save',
    own,
    suggestion: own ?? freeName(database, tab.title),
    hint: hintFor(own, 'It is listed under Saved queries. The values of its parameters are not kept.'),
    async store(name, replaced) {
      const script = scriptOf(tab.id);
      if (!script) return;
      const sql = script.text;
      await changeSavedViews(database, { put: { version: VIEW_VERSION, name, sql } });
      forgetTabsOf(database, replaced, tab);
      if (!script.state.file) script.savedInTree(name, sql);
      activateTab(tab.id);
    },
  });
}

export function renameSaved({ database, saved }: Saved): Promise<void> {
  return askName({
    database,
    title: `Rename ${saved.name}`,
    okLabel: 'Rename',
    own: saved.name,
    suggestion: saved.name,
    async store(name, replaced) {
      const latest = savedViewsOf(database).find((other) => other.name === saved.name) ?? saved;
      await changeSavedViews(database, { remove: saved.name, put: { ...latest, name } });
      forgetTabsOf(database, replaced);
      for (const tab of tabsOfSaved(database, saved.name)) {
        if (isQuery(latest)) scriptOf(tab.id)?.savedInTree(name, latest.sql);
        else updateTab(tab.id, { title: name, state: { ...tableStateOf(tab), saved: name } });
      }
      useWorkspace.setState({ current: { database, saved: name } });
    },
  });
}

export async function duplicateSaved({ database, saved }: Saved): Promise<void> {
  await readSavedViews(database);
  const name = freeName(database, `${saved.name} copy`);
  await changeSavedViews(database, { put: { ...saved, name } });
  useWorkspace.setState({ current: { database, saved: name } });
}

export async function deleteSaved({ database, saved }: Saved): Promise<void> {
  const message = `The saved ${isQuery(saved) ? 'query' : 'view'} will be lost. Nothing in the database changes.`;
  if (!(await confirmLoss(`Delete ${saved.name}?`, message, 'Delete'))) return;
  await changeSavedViews(database, { remove: saved.name });
  forgetTabsOf(database, saved.name);
  useWorkspace.setState(({ current }) => (current.saved === saved.name ? { current: { database } } : {}));
}

export async function exportSaved({ database, saved }: Saved): Promise<void> {
  const name = `${saved.name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_')}.${VIEW_EXTENSION}`;
  const path = await chooseFile({ mode: 'save', title: `Export ${saved.name}`, name, filters: VIEW_FILTERS });
  if (path) await call('views.writeFile', { database: database.handle, path, saved });
}

/** Says on its tab that a view differs from the saved one. The dot is taken: it stands for changed rows. */
export function markChangedViews(): void {
  for (const tab of useWorkspace.getState().tabs.filter(({ kind }) => kind === 'table')) {
    const { view, saved: name } = tableStateOf(tab);
    const saved = name === undefined ? name : savedViewsOf(tab.database).find((each) => sameName(each.name, name));
    if (!view || !saved || isQuery(saved)) continue;
    const isSame =
      identityOfView({ ...view, name: saved.name, region: saved.region } as TableView) === identityOfView(saved);
    const title = isSame ? saved.name : `${saved.name} (changed)`;
    // The update comes back here, and goes on with the other tabs.
    if (title !== tab.title) return updateTab(tab.id, { title });
  }
}
