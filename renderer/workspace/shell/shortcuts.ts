import { isDialogOpen } from '../../base/controls/dialog';
import { allActions, isEnabled, perform } from './actions';

function shortcutOf(event: KeyboardEvent): string {
  // Some layouts need Shift for these signs, and plus shares its key with the equals sign.
  const sign = { '+': '+', '=': '+', '-': '-' }[event.key];
  const isZero = event.code === 'Digit0';
  if (sign && !isZero && (event.ctrlKey || event.metaKey) && !event.altKey) return `Ctrl+${sign}`;
  // The position of a letter or digit counts when the layout or Shift gives it another character.
  const printed = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const key =
    event.key.length === 1 ? (/\w/.test(event.key) ? event.key.toUpperCase() : (printed ?? event.key)) : event.key;
  const modifiers = [(event.ctrlKey || event.metaKey) && 'Ctrl', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...modifiers.filter(Boolean), key].join('+');
}

function isInText({ target }: KeyboardEvent): boolean {
  const inTextBox =
    target instanceof HTMLElement && (target.matches('input, textarea, select') || target.isContentEditable);
  return inTextBox || window.getSelection()?.isCollapsed === false;
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || isDialogOpen() || event.getModifierState('AltGraph')) return;
  const shortcut = shortcutOf(event);
  const matching = allActions().filter(
    (action) => action.shortcut === shortcut && !action.hasOwnEvent && !(action.outsideText && isInText(event)),
  );
  // Also for a disabled action, or the browser would do something else with the key, such as reload.
  if (matching.length > 0) event.preventDefault();
  const action = matching.find(isEnabled);
  perform(action);
}

export function shortcutText(shortcut: string): string {
  return shortcut.replace('Arrow', '').replace(/\+\+$/, '+Plus').replace(/\+-$/, '+Minus');
}
