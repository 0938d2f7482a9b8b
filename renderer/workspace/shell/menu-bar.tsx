import { Content, Item, Menu, Portal, Root, Separator, Trigger } from '@radix-ui/react-menubar';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { isDialogOpen } from '../../base/controls/dialog';
import { call } from '../../base/ipc/call';
import { currentMenus, useActions } from './actions';
import { MenuItems, Mnemonic, afterMenu, chooseByMnemonic, mnemonicOf } from './menu-items';

/** In the desktop window the menu bar is the system's own. */
export function NativeMenuBar(): ReactNode {
  useActions();
  const menus = JSON.stringify(currentMenus());
  useEffect(() => {
    // Actions flicker while rows load, and rebuilding a menu closes it.
    const timer = setTimeout(() => void call('host.setMenus', JSON.parse(menus)), 60);
    return () => clearTimeout(timer);
  }, [menus]);
  return null;
}

export function PageMenuBar(): ReactNode {
  const [open, setOpen] = useState('');
  const focus = useRef<Element | null>(null);
  const menus = currentMenus();

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const letter = event.altKey && !event.ctrlKey ? event.key.toLowerCase() : undefined;
      const isBareF10 = event.key === 'F10' && !event.shiftKey;
      if ((!letter && !isBareF10) || isDialogOpen()) return;
      const menu = currentMenus().find(({ label }) => isBareF10 || mnemonicOf(label) === letter);
      if (!menu) return;
      event.preventDefault();
      setOpen(menu.label);
    }
    function onFocus({ target }: FocusEvent): void {
      if (target instanceof Element && !target.closest('.menu, .menu-bar')) focus.current = target;
    }
    window.addEventListener('keydown', onKeyDown);
    window.addEventListener('focusin', onFocus);
    return () => {
      window.removeEventListener('keydown', onKeyDown);
      window.removeEventListener('focusin', onFocus);
    };
  }, []);

  return (
    <Root className="menu-bar" aria-label="Menu" value={open} onValueChange={setOpen} loop>
      {menus.map(({ label, groups }) => (
        <Menu key={label} value={label}>
          <Trigger className="tool-button">
            <span>
              <Mnemonic label={label} />
            </span>
          </Trigger>
          <Portal>
            <Content
              className="menu"
              align="start"
              loop
              onKeyDown={chooseByMnemonic}
              onCloseAutoFocus={(event) => afterMenu(event, focus.current)}
            >
              <MenuItems groups={groups} parts={{ Item, Separator }} />
            </Content>
          </Portal>
        </Menu>
      ))}
    </Root>
  );
}
