import { Content, Item, Portal, Root, Separator, Trigger } from '@radix-ui/react-dropdown-menu';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { MenuItem } from '../../../shared/ipc/host';
import { groupedActions, isEnabled, toMenuItem } from './actions';
import type { MenuContext } from './features';
import { MenuItems, afterMenu, chooseByMnemonic } from './menu-items';

interface OpenMenu {
  groups: MenuItem[][];
  x: number;
  y: number;
  focus: Element | null;
}

const useContextMenu = create<{ menu?: OpenMenu }>(() => ({}));

/** Shows the enabled actions of a place where the user clicked. */
export function showContextMenu(
  place: MenuContext,
  event: { clientX: number; clientY: number; preventDefault?(): void },
): void {
  event.preventDefault?.();
  const groups = groupedActions((action) => (isEnabled(action) ? action.places?.[place] : undefined));
  const menu = { groups: groups.map((group) => group.map(toMenuItem)), x: event.clientX, y: event.clientY };
  if (groups.length > 0) useContextMenu.setState({ menu: { ...menu, focus: document.activeElement } });
}

export function ContextMenu(): ReactNode {
  const { menu } = useContextMenu();
  if (!menu) return null;
  return (
    <Root
      key={`${menu.x} ${menu.y}`}
      open
      modal={false}
      onOpenChange={() => useContextMenu.setState({ menu: undefined })}
    >
      <Trigger className="menu-anchor" style={{ left: menu.x, top: menu.y }} aria-label="Context menu" tabIndex={-1} />
      <Portal>
        <Content
          className="menu"
          align="start"
          side="right"
          loop
          onKeyDown={chooseByMnemonic}
          onContextMenu={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => afterMenu(event, menu.focus)}
        >
          <MenuItems groups={menu.groups} parts={{ Item, Separator }} />
        </Content>
      </Portal>
    </Root>
  );
}
