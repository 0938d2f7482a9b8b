import { closeTabs } from './closing';
import { type Action, defineActions } from './features';
import { activateTab, activeTab, moveTab, useWorkspace } from './workspace';

const tabIds = (): string[] => useWorkspace.getState().tabs.map((tab) => tab.id);
const activeIndex = (): number => tabIds().indexOf(activeTab()?.id ?? '');
const hasTabs = (): boolean => tabIds().length > 0;

function stepTab(step: number): void {
  const [ids, index] = [tabIds(), activeIndex()];
  activateTab(ids.at((index < 0 ? Math.min(step, 0) : index + step) % ids.length));
}

/** `closes` is given each tab's distance from the active one, which is negative to its left. */
function closing(closes: (distance: number) => boolean): Pick<Action, 'enabled' | 'run'> {
  const ids = (active: number = activeIndex()): string[] =>
    active < 0 ? [] : tabIds().filter((_, index) => closes(index - active));
  return { enabled: () => ids().length > 0, run: () => closeTabs(ids()) };
}

function moving(step: number): Pick<Action, 'enabled' | 'run'> {
  return {
    enabled: () => activeIndex() >= 0 && tabIds()[activeIndex() + step] !== undefined,
    run: () => moveTab(activeTab()?.id ?? '', activeIndex() + step),
  };
}

export const TAB_ACTIONS = defineActions([
  {
    id: 'tab.close',
    label: '&Close tab',
    shortcut: 'Ctrl+W',
    menu: ['File', 6],
    places: { tab: 1 },
    ...closing((distance) => distance === 0),
  },
  { id: 'tab.closeOthers', label: 'Close &other tabs', places: { tab: 1 }, ...closing((distance) => distance !== 0) },
  {
    id: 'tab.closeRight',
    label: 'Close tabs to the &right',
    places: { tab: 1 },
    ...closing((distance) => distance > 0),
  },
  {
    id: 'tab.closeAll',
    label: 'Close a&ll tabs',
    menu: ['File', 6],
    places: { tab: 1 },
    enabled: hasTabs,
    run: () => closeTabs(tabIds()),
  },
  { id: 'tab.moveLeft', label: 'Move tab l&eft', shortcut: 'Ctrl+Shift+PageUp', places: { tab: 2 }, ...moving(-1) },
  { id: 'tab.moveRight', label: 'Move tab r&ight', shortcut: 'Ctrl+Shift+PageDown', places: { tab: 2 }, ...moving(1) },
  {
    id: 'tab.next',
    label: '&Next tab',
    shortcut: 'Ctrl+PageDown',
    menu: ['View', 7],
    enabled: hasTabs,
    run: () => stepTab(1),
  },
  {
    id: 'tab.previous',
    label: '&Previous tab',
    shortcut: 'Ctrl+PageUp',
    menu: ['View', 7],
    enabled: hasTabs,
    run: () => stepTab(-1),
  },
]);

/** The items of the list of all tabs. */
export function tabListActions(): Action<`tab.show.${string}`>[] {
  const { tabs, databases } = useWorkspace.getState();
  return tabs.map(({ id, title, database }) => ({
    id: `tab.show.${id}`,
    label: (databases.length > 1 ? `${title} in ${database.info.title}` : title).replaceAll('&', '&&'),
    places: { tabList: 1 },
    checked: () => activeTab()?.id === id,
    run: () => activateTab(id),
  }));
}
