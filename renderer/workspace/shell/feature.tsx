import type { ZoomStep } from '../../../shared/ipc/host';
import { version } from '../../../package.json';
import { inform } from '../../base/controls/message-box';
import { call } from '../../base/ipc/call';
import { isDesktop } from '../../base/ipc/transport';
import { allActions, plainLabel } from './actions';
import { type Action, type Feature, defineActions } from './features';
import { changePreferences, usePreferences } from './preferences';
import { shortcutText } from './shortcuts';
import { TAB_ACTIONS, tabListActions } from './tab-actions';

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

const THEMES = { system: 'S&ystem theme', light: '&Light theme', dark: 'Dar&k theme' } as const;

function zooming(step: ZoomStep): Pick<Action, 'menu' | 'run'> {
  return { menu: ['View', 8], run: () => call('host.zoom', step) };
}

/** A browser has its own. Ctrl+0 sets a cell to NULL, as in SSMS. */
const ZOOM_ACTIONS = defineActions([
  { id: 'zoom.in', label: '&Zoom in', shortcut: 'Ctrl++', ...zooming('in') },
  { id: 'zoom.out', label: 'Zoo&m out', shortcut: 'Ctrl+-', ...zooming('out') },
  { id: 'zoom.reset', label: 'Actual size', shortcut: 'Ctrl+Shift+0', ...zooming('reset') },
]);

const ACTIONS = defineActions([
  ...TAB_ACTIONS,
  ...(isDesktop ? ZOOM_ACTIONS : []),
  { id: 'pane.next', label: 'Ne&xt pane', shortcut: 'F6', menu: ['View', 7], run: focusNextPane },
  ...(['system', 'light', 'dark'] as const).map((theme): Action<`theme.${typeof theme}`> => ({
    id: `theme.${theme}`,
    label: THEMES[theme],
    menu: ['View', 9],
    checked: () => usePreferences.getState().theme === theme,
    run: () => changePreferences({ theme }),
  })),
  {
    id: 'view.iso',
    label: 'ISO n&umbers and dates',
    menu: ['View', 9],
    checked: () => usePreferences.getState().usesIso === true,
    run: () => changePreferences({ usesIso: !usePreferences.getState().usesIso }),
  },
  { id: 'help.shortcuts', label: '&Keyboard shortcuts', shortcut: 'F1', menu: ['Help', 1], run: showShortcuts },
  {
    id: 'help.about',
    label: '&About Rowglass',
    menu: ['Help', 9],
    run: () => inform(`Rowglass ${version}`, 'A desktop database browser, under the MIT licence.'),
  },
]);

export const shellFeature = { actions: () => [...ACTIONS, ...tabListActions()] } satisfies Feature;
