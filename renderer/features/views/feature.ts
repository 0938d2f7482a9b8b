import viewIcon from '@fluentui/svg-icons/icons/bookmark_16_regular.svg?raw';
import deleteIcon from '@fluentui/svg-icons/icons/delete_16_regular.svg?raw';
import queryIcon from '@fluentui/svg-icons/icons/document_text_16_regular.svg?raw';
import renameIcon from '@fluentui/svg-icons/icons/rename_16_regular.svg?raw';
import exportIcon from '@fluentui/svg-icons/icons/share_16_regular.svg?raw';
import { isCancellation, messageOf, misuse } from '../../../shared/errors';
import { type SavedView, VIEW_EXTENSION, isQuery } from '../../../shared/views/view';
import { chooseFile } from '../../base/files/choose-file';
import { actingOn, onDatabase } from '../../workspace/shell/action-subjects';
import type { Database } from '../../workspace/shell/database';
import { type Feature, defineActions } from '../../workspace/shell/features';
import { postNotice } from '../../workspace/shell/notices';
import { readSavedViews, savedViewsOf, useSavedViews } from '../../workspace/shell/saved-views';
import { activeTab, currentDatabase, useWorkspace } from '../../workspace/shell/workspace';
import { recordsOfTab } from '../browsing/table-records';
import { scriptOf } from '../query/tabs/open-tabs';
import { openSaved, openViewFile } from './opening';
import {
  type Saved,
  VIEW_FILTERS,
  deleteSaved,
  duplicateSaved,
  exportSaved,
  markChangedViews,
  renameSaved,
  saveQuery,
  saveView,
} from './saving';

useWorkspace.subscribe(({ tabs }, before) => tabs !== before.tabs && markChangedViews());
useSavedViews.subscribe(markChangedViews);

const onTab = actingOn(activeTab);

/** The saved view or query that is selected in the tree or shown in the active tab. */
const onSaved = actingOn((): Saved | undefined => {
  const { database, saved: name } = useWorkspace.getState().current;
  const saved = database && savedViewsOf(database).find((each) => each.name === name);
  return database && saved && { database, saved };
});

export function iconOfSaved(saved: SavedView): string {
  return isQuery(saved) ? queryIcon : viewIcon;
}

async function chooseViewFile(database: Database): Promise<void> {
  const path = await chooseFile({
    mode: 'open',
    title: `Open a view of ${database.info.title}`,
    filters: VIEW_FILTERS,
  });
  if (path) await openViewFile(database, path);
}

export const viewsFeature = {
  onDatabaseOpened: (database) =>
    void readSavedViews(database).catch((error: unknown) => isCancellation(error) || postNotice(messageOf(error))),
  destinations: (database) =>
    savedViewsOf(database).map((saved) => ({
      name: saved.name,
      kind: isQuery(saved) ? 'Saved query' : 'Saved view',
      icon: iconOfSaved(saved),
      open: () => openSaved(database, saved),
    })),
  droppedFiles: {
    extension: VIEW_EXTENSION,
    open(path) {
      const database = currentDatabase();
      if (!database) throw misuse('A view needs its database. Open the database first, and then the view.');
      return openViewFile(database, path);
    },
  },
  actions: defineActions([
    {
      id: 'views.save',
      label: 'Save vie&w…',
      icon: viewIcon,
      shortcut: 'Ctrl+Shift+S',
      menu: ['File', 3],
      toolStrip: 4,
      ...onTab(saveView, (tab) => tab.kind === 'table' && recordsOfTab(tab).state.columns.length > 0),
    },
    {
      id: 'views.saveQuery',
      label: 'Save quer&y…',
      menu: ['File', 3],
      ...onTab(saveQuery, ({ id }) => scriptOf(id)?.state.isUnread === false),
    },
    {
      id: 'views.openFile',
      label: 'Open a view fro&m a file…',
      menu: ['File', 3],
      places: { database: 1 },
      ...onDatabase(chooseViewFile),
    },
    {
      id: 'views.open',
      label: '&Open',
      places: { saved: 1 },
      ...onSaved(({ database, saved }) => openSaved(database, saved)),
    },
    { id: 'views.rename', label: '&Rename…', icon: renameIcon, places: { saved: 2 }, ...onSaved(renameSaved) },
    { id: 'views.duplicate', label: 'D&uplicate', places: { saved: 2 }, ...onSaved(duplicateSaved) },
    {
      id: 'views.export',
      label: 'Export the &saved view as a file…',
      icon: exportIcon,
      menu: ['File', 3],
      places: { saved: 2 },
      ...onSaved(exportSaved),
    },
    { id: 'views.delete', label: '&Delete…', icon: deleteIcon, places: { saved: 3 }, ...onSaved(deleteSaved) },
  ]),
} satisfies Feature;
