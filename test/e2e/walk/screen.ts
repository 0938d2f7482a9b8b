/** Runs in the page before its own scripts. It knows the window by ARIA roles alone, and offers `window.walker`. */
export function installWalker() {
  /** Longer timers only store things or show progress. */
  const SHORT_TIMER_MILLISECONDS = 260;
  const CONTROLS = 'button, input, select, textarea, summary, [role], [tabindex]';
  const INPUT_ROLES = { checkbox: 'checkbox', radio: 'radio', range: 'slider', search: 'searchbox' };
  const TAG_ROLES = { BUTTON: 'button', SUMMARY: 'button', SELECT: 'select', TEXTAREA: 'textbox' };
  /** How often each role is chosen, against 1 for any other. Those with 0 only hold other controls. */
  const WEIGHTS = {
    ...{ button: 8, tab: 8, gridcell: 8, treeitem: 4, textbox: 5, select: 4, option: 3, checkbox: 2, columnheader: 2 },
    ...{ presentation: 0, none: 0, toolbar: 0, tablist: 0, rowgroup: 0, row: 0, menu: 0, menubar: 0, status: 0 },
  };

  const timers = new Set();
  const { setTimeout: startTimer, clearTimeout: stopTimer } = window;
  window.setTimeout = (work, delay = 0, ...rest) => {
    const id = startTimer(() => (timers.delete(id), work(...rest)), delay);
    if (delay <= SHORT_TIMER_MILLISECONDS) timers.add(id);
    return id;
  };
  window.clearTimeout = (id) => (timers.delete(id), stopTimer(id));
  let changes = 0;
  new MutationObserver(() => changes++).observe(document, { subtree: true, childList: true });

  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const openMenu = () => all('[role="menu"]').at(-1);
  const openDialog = () => all('dialog[open]').at(-1);
  const paints = (element) => element.checkVisibility({ checkOpacity: true, checkVisibilityCSS: true });

  function roleOf(element) {
    const role = element.getAttribute('role');
    if (role) return role.replace(/^menuitem.+/, 'menuitem');
    return element.tagName === 'INPUT'
      ? (INPUT_ROLES[element.type] ?? 'textbox')
      : (TAG_ROLES[element.tagName] ?? 'pane');
  }

  function nameOf(element) {
    const label = element.labels?.[0] ?? document.getElementById(element.getAttribute('aria-labelledby'));
    const name = element.getAttribute('aria-label') ?? (label ?? element).textContent;
    return name.replace(/\s+/g, ' ').trim().slice(0, 50);
  }

  /** Where a click reaches the element itself, and no other control within it, which the step would not name. */
  function pointOn(element, across) {
    if (openMenu()) element.scrollIntoView({ block: 'nearest' });
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [Math.round(left + width * across), Math.round(top + height / 2)];
    const hit = document.elementFromPoint(x, y);
    const control = hit?.closest('button, input, select, [role="tab"]');
    return element.contains(hit) && (!control || control.contains(element)) ? { x, y } : undefined;
  }

  function weighted(items, weightOf, chance) {
    let left = chance * items.reduce((sum, item) => sum + weightOf(item), 0);
    return items.find((item) => (left -= weightOf(item)) < 0);
  }

  /** A role by its weight, and then one of its controls, the less used the likelier. `chances` are three from 0 to 1. */
  function pick({ selector = CONTROLS, chances: [ofRole, ofControl, across], uses }) {
    let controls = all(selector, openMenu() ?? openDialog() ?? document)
      .filter(
        (element) =>
          !element.matches(':disabled, [aria-disabled="true"], [inert], [inert] *, [role="menubar"] *') ||
          selector.includes('menubar'),
      )
      .map((element) => ({ element, role: roleOf(element) }))
      .filter(({ element, role }) => WEIGHTS[role] !== 0 && paints(element));
    while (controls.length > 0) {
      const role = weighted([...new Set(controls.map(({ role }) => role))], (role) => WEIGHTS[role] ?? 1, ofRole);
      const peers = controls.filter((control) => control.role === role);
      for (const peer of peers) peer.name ??= nameOf(peer.element);
      const chosen = weighted(peers, ({ name }) => 1 / (1 + (uses[`${role} ${name}`] ?? 0)) ** 2, ofControl);
      const { element, name } = chosen;
      const point = pointOn(element, 0.1 + across * 0.85) ?? pointOn(element, 0.5);
      window.walker.picked = element;
      if (point) return { role, name, ...point, options: element.options?.length };
      controls = controls.filter((control) => control !== chosen);
    }
    return undefined;
  }

  function faults() {
    const focused = document.activeElement;
    const alerts = all('[role="alert"]').map((alert) => alert.textContent);
    const hiddenTabs = all('[role="tabpanel"]:is([inert], [hidden], [aria-hidden="true"])');
    const isFocusLost =
      !focused || focused.matches('body, :disabled, [inert] *') || openDialog()?.contains(focused) === false;
    return [
      ...alerts.filter((text) => /^This part of the window failed/.test(text)).map((text) => `Error boundary: ${text}`),
      ...alerts
        .filter((text) =>
          /Cannot (read|set) propert|is not (a function|iterable|defined)|bad input|\[object /.test(text),
        )
        .map((text) => `A fault of the program is shown as a message: ${text}`),
      ...hiddenTabs
        .filter((tab) => [tab, ...all('*', tab)].some(paints))
        .map((tab) => `A hidden tab paints: ${nameOf(tab)}`),
      ...(isFocusLost ? ['The focus is nowhere'] : []),
    ];
  }

  /** Waits for a frame in which nothing changes and no short timer is running, though not for ever. */
  async function rest() {
    for (let frames = 0, seen = -1; frames < 60 && (seen !== changes || timers.size > 0); frames++) {
      seen = changes;
      await new Promise((resolve) => requestAnimationFrame(() => startTimer(resolve)));
    }
    const [dialog, focused] = [openDialog(), document.activeElement];
    const submit = dialog?.querySelector('[type="submit"]');
    return {
      faults: faults(),
      alerts: all('[role="alert"]').map((alert) => alert.textContent),
      hasMenu: openMenu() !== undefined,
      dialog: dialog && nameOf(dialog),
      hasRows: all('[role="tabpanel"]:not([inert]) :is([role$="grid"], [role="listbox"])').length > 0,
      /** What Enter or Space would press. */
      defaultButton: focused?.matches('button') ? nameOf(focused) : submit ? nameOf(submit) : '',
    };
  }

  const menuItems = () =>
    all('[role^="menuitem"]', openMenu()).map((item) => ({
      name: nameOf(item),
      shortcut: item.getAttribute('aria-keyshortcuts'),
    }));

  window.walker = { pick, rest, menuItems };
}
