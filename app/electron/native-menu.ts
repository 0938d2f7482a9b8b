import { Menu as NativeMenu, type MenuItemConstructorOptions } from 'electron';
import type { Menu, MenuItem } from '../../shared/ipc/host';

/** On macOS, text boxes get their shortcuts only from menu items with these roles. */
const MAC_MENUS: MenuItemConstructorOptions[] = [{ role: 'appMenu' }, { role: 'editMenu', label: 'Text' }];

export function setNativeMenus(menus: Menu[], choose: (action: string) => void): void {
  const toItem = ({ action, label, shortcut, enabled, checked }: MenuItem): MenuItemConstructorOptions => ({
    id: action,
    label,
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    // Shown only: the page handles the keys, since it knows where the focus is. macOS cannot show one without taking it.
    accelerator: process.platform === 'darwin' ? undefined : shortcut?.replace('Arrow', ''),
    registerAccelerator: false,
    click: () => choose(action),
  });
  const template = menus.map(({ label, groups }) => ({
    label,
    submenu: groups.flatMap((group, index) => [
      ...(index > 0 ? [{ type: 'separator' } as const] : []),
      ...group.map(toItem),
    ]),
  }));
  NativeMenu.setApplicationMenu(
    NativeMenu.buildFromTemplate(process.platform === 'darwin' ? [...MAC_MENUS, ...template] : template),
  );
}
