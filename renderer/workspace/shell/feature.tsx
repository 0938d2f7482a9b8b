import { version } from '../../../package.json';
import { inform } from '../../base/controls/message-box';
import { allActions, plainLabel } from './actions';
import { closeTabs } from './closing';
import { type Action, type Feature, defineActions } from './features';
import { changePreferences, usePreferences } from './preferences';
import { shortcutText } from './shortcuts';
import { activateTab, activeTab, useWorkspace } from './workspace';

const tabIds = (): string[] => useWorkspace.getState().tabs.map((tab) => tab.id);

function stepTab(step: number): void {
  const ids = tabIds();
  const index = ids.indexOf(activeTab()?.id ?? '');
  activateTab(ids.at((index < 0 ? Math.min(step, 0) : index + step) % ids.length));
}

/** Moves the focus between the tree and the panes of the active tab. */
function focusNextPane(): void {
  const panes = [...document.querySelectorAll<HTMLElement>('[role="tree"], [data-pane]')].filter(
    (pane) => !pane.closest('[inert]'),
  );
  const next = panes[(panes.findLastIndex((pane) => pane.contains(document.activeElement)) + 1) % panes.length];
  next?.focus();
}

function showShortcuts(): Promise<void> {
  const rows = allActions().flatMap(({ id, label, shortcut }) =>
    shortcut ? (
      <tr key={id}>
        <td>{plainLabel(label)}</td>
        <td>{shortcutText(shortcut)}</td>
      </tr>
    ) : (
      []
    ),
  );
  return inform(
    'Keyboard shortcuts',
    <table className="fact-table" tabIndex={0}>
      <tbody>{rows}</tbody>
    </table>,
  );
}

const hasTabs = (): boolean => tabIds().length > 0;

const THEMES = { system: 'S&ystem theme', light: '&Light theme', dark: 'Dar&k theme' } as const;

export const shellFeature = {
  actions: defineActions([
    {
      id: 'tab.close',
      label: '&Close tab',
      shortcut: 'Ctrl+W',
      menu: ['File', 6],
      enabled: () => activeTab() !== undefined,
      run: () => closeTabs([activeTab()?.id ?? '']),
    },
    {
      id: 'tab.closeAll',
      label: 'Close a&ll tabs',
      menu: ['File', 6],
      enabled: hasTabs,
      run: () => closeTabs(tabIds()),
    },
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
    { id: 'pane.next', label: 'Ne&xt pane', shortcut: 'F6', menu: ['View', 7], run: focusNextPane },
    ...(['system', 'light', 'dark'] as const).map((theme): Action<`theme.${typeof theme}`> => ({
      id: `theme.${theme}`,
      label: THEMES[theme],
      menu: ['View', 9],
      checked: () => usePreferences.getState().theme === theme,
      run: () => changePreferences({ theme }),
    })),
    { id: 'help.shortcuts', label: '&Keyboard shortcuts', shortcut: 'F1', menu: ['Help', 1], run: showShortcuts },
    {
      id: 'help.about',
      label: '&About Rowglass',
      menu: ['Help', 9],
      run: () => inform(`Rowglass ${version}`, 'A desktop database browser, under the MIT licence.'),
    },
  ]),
} satisfies Feature;
