const PANES = '[data-pane]';

/** The element that had the focus last, and then its ancestors as they were, since it may have been removed. */
let trail: HTMLElement[] = [];
const lastInTab = new WeakMap<Element, HTMLElement>();
/** Holds the focus while the content of a tab is on its way. */
let standIn: HTMLElement | undefined;
let isMoving = false;
let timer: number | undefined;

function isUsable(element: Element | null | undefined): element is HTMLElement {
  return (
    element instanceof HTMLElement && element.isConnected && !element.matches('body, :disabled, [inert], [inert] *')
  );
}

function tryFocus(element: Element | null | undefined): boolean {
  if (!isUsable(element)) return false;
  element.focus({ preventScroll: true });
  return isUsable(document.activeElement);
}

function focusPaneIn(part: Element): boolean {
  return [...part.querySelectorAll(PANES)].some(tryFocus);
}

function restore(): void {
  const focused = document.activeElement;
  if (standIn && focused === standIn && isUsable(standIn)) return void focusPaneIn(standIn);
  // A menu gives the focus back by itself.
  if (isUsable(focused) || document.querySelector('.menu')) return;
  const dialog = [...document.querySelectorAll('dialog[open]')].at(-1);
  if (dialog) return void tryFocus(dialog);
  const [last, ...ancestors] = trail;
  if (tryFocus(last)) return;
  const page = document.querySelector<HTMLElement>('.tab-page:not([inert])');
  if (page) {
    if (ancestors.some((part) => page.contains(part) && focusPaneIn(part))) return;
    if (tryFocus(lastInTab.get(page)) || focusPaneIn(page)) return;
  } else if (tryFocus(document.querySelector('[role="tree"]'))) return;
  const room = page ?? document.querySelector('main');
  if (tryFocus(room)) standIn = room ?? undefined;
}

function restoreSoon(): void {
  timer ??= window.setTimeout(() => {
    timer = undefined;
    isMoving = false;
    restore();
  });
}

function onFocusIn(event: FocusEvent): void {
  isMoving = false;
  standIn = undefined;
  const { target } = event;
  if (!(target instanceof HTMLElement) || target.closest('dialog, .menu, .menu-bar')) return;
  trail = event.composedPath().filter((step) => step instanceof HTMLElement);
  const page = target.parentElement?.closest('.tab-page');
  if (page) lastInTab.set(page, target);
}

function onFocusOut({ relatedTarget }: FocusEvent): void {
  isMoving = relatedTarget !== null;
  restoreSoon();
}

/**
 * A browser drops the focus when its element is removed, disabled or hidden, and keys then do nothing.
 * This hands it to the nearest pane instead. Gives the way to stop.
 */
export function keepFocus(): () => void {
  const observer = new MutationObserver(() => {
    if (isMoving || (isUsable(document.activeElement) && !standIn)) return;
    // At once where it has nothing to go back to, so that no key is lost.
    if (isUsable(trail[0])) restoreSoon();
    else restore();
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['disabled', 'inert'] });
  document.addEventListener('focusin', onFocusIn);
  document.addEventListener('focusout', onFocusOut);
  restore();
  return () => {
    observer.disconnect();
    document.removeEventListener('focusin', onFocusIn);
    document.removeEventListener('focusout', onFocusOut);
  };
}
