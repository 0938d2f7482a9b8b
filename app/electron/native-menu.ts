import { Menu as NativeMenu, type MenuItemConstructorOptions } from 'electron';
import type { Menu, MenuItem } from '../../shared/ipc/host';

const IS_MAC = process.platform === 'darwin';

/** On macOS, text boxes get their shortcuts only from menu items with these roles. */
const MAC_MENUS: MenuItemConstructorOptions[] = [{ role: 'appMenu' }, { role: 'editMenu', label: 'Text' }];

const TEXT_ROLES = {
  undo: 'canUndo',
  cut: 'canCut',
  copy: 'canCopy',
  paste: 'canPaste',
  selectAll: 'canSelectAll',
} as const;

/** All but the states of the items. */
function outlineOf(menus: Menu[]): string {
  return JSON.stringify(menus, (key, value: unknown) => (key === 'enabled' || key === 'checked' ? true : value));
}

/** The system's menu bar, showing the page's actions. */
export class MenuBar {
  private outline = '';

  constructor(private readonly choose: (action: string) => void) {}

  show(menus: Menu[]): void {
    const outline = outlineOf(menus);
    // Replacing the bar would close a menu that the user has open.
    if (outline !== this.outline) this.replace(menus);
    this.outline = outline;
    const bar = NativeMenu.getApplicationMenu();
    for (const { action, enabled, checked = false } of menus.flatMap(({ groups }) => groups.flat())) {
      Object.assign(bar?.getMenuItemById(action) ?? {}, { enabled, checked });
    }
  }

  private replace(menus: Menu[]): void {
    const template = menus.map(({ label, groups }) => ({
      label,
      submenu: groups.flatMap((group, index) => [
        ...(index > 0 ? [{ type: 'separator' } as const] : []),
        ...group.map((item) => this.nativeItem(item)),
      ]),
    }));
    NativeMenu.setApplicationMenu(NativeMenu.buildFromTemplate(IS_MAC ? [...MAC_MENUS, ...template] : template));
  }

  private nativeItem({ action, label, shortcut, checked }: MenuItem): MenuItemConstructorOptions {
    return {
      id: action,
      label,
      type: checked === undefined ? 'normal' : 'checkbox',
      // Shown only: the page handles the keys, since it knows where the focus is. macOS cannot show one without taking it.
      accelerator: IS_MAC ? undefined : shortcut?.replace('Arrow', '').replace(/\+$/, 'Plus'),
      registerAccelerator: false,
      click: (item) => {
        // Electron has turned the tick over, but it is the page that decides.
        if (item.type === 'checkbox') item.checked = !item.checked;
        this.choose(action);
      },
    };
  }
}

/** Unlike a browser, Electron gives text boxes and selected text no context menu. */
export function showTextMenu({ isEditable, selectionText, editFlags, x, y }: Electron.ContextMenuParams): void {
  const roles = isEditable ? (Object.keys(TEXT_ROLES) as (keyof typeof TEXT_ROLES)[]) : (['copy'] as const);
  if (!isEditable && !selectionText) return;
  NativeMenu.buildFromTemplate(roles.map((role) => ({ role, enabled: editFlags[TEXT_ROLES[role]] }))).popup({ x, y });
}
