import searchIcon from '@fluentui/svg-icons/icons/database_search_20_regular.svg?raw';
import { onDatabase } from '../../workspace/shell/action-subjects';
import type { Database } from '../../workspace/shell/database';
import { type Feature, defineActions } from '../../workspace/shell/features';
import { activateTab, openTab, useWorkspace } from '../../workspace/shell/workspace';
import { SearchPage, focusSearchBox } from './search-page';

/** A database has one search tab. */
function openSearch(database: Database): void {
  const known = useWorkspace.getState().tabs.find((tab) => tab.kind === 'search' && tab.database === database);
  const { id } = known ?? openTab({ kind: 'search', database, title: 'Search', state: {} });
  activateTab(id);
  focusSearchBox(id);
}

export const searchFeature = {
  tabKinds: { search: { icon: searchIcon, Page: SearchPage } },
  actions: defineActions([
    {
      id: 'search.open',
      label: 'Search the data&base',
      icon: searchIcon,
      shortcut: 'Ctrl+Shift+D',
      menu: ['Edit', 8],
      toolStrip: 4,
      places: { database: 2 },
      ...onDatabase(openSearch),
    },
  ]),
} satisfies Feature;
