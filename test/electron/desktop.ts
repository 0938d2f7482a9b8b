import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { _electron, test as base, expect } from '@playwright/test';
import { projectFolder, scratchFolder } from '../support/files';
import { windowIn } from '../support/window';
import { watchFaults } from '../support/window-faults';
import { FLAGS, electron, needDesktop } from './runtime';

/** What a user does to the parts that Electron draws. */
function nativeParts(app) {
  const menus = () =>
    app.evaluate(({ Menu }) =>
      (Menu.getApplicationMenu()?.items ?? []).flatMap((menu) =>
        menu.submenu.items.map(({ id, label, enabled, checked, accelerator }) => ({
          ...{ id, enabled, checked, accelerator },
          path: `${menu.label} > ${label}`.replace(/&(.)/g, '$1'),
        })),
      ),
    );
  const menuItem = async (name, item) => (await menus()).find(({ path }) => path === `${name} > ${item}`);
  return {
    menus,
    menuItem,
    async menu(name, item) {
      await expect.poll(() => menuItem(name, item)).toMatchObject({ enabled: true });
      const { id } = await menuItem(name, item);
      await app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu().getMenuItemById(id).click(), id);
    },
    /** The system's dialogs cannot be driven, so this stands in for one. Gives the way to see what it was asked. */
    async answerDialog(method, answer) {
      await app.evaluate(
        ({ dialog }, [method, answer]) => {
          dialog[method] = async (_window, options) => ((globalThis.lastDialog = options), answer);
        },
        [method, answer],
      );
      return () => app.evaluate(() => globalThis.lastDialog);
    },
    /** No program is started. Gives the way to see what would have been. */
    async standInForOpener() {
      await app.evaluate(({ shell }) => {
        globalThis.opened = [];
        for (const method of ['openPath', 'showItemInFolder'])
          shell[method] = async (path) => (globalThis.opened.push([method, path]), '');
      });
      return () => app.evaluate(() => globalThis.opened);
    },
    pressClose: () =>
      app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close())),
  };
}

/**
 * `launch(args, options)` opens the built product in Electron; without arguments it shows the sample.
 * An error boundary, a script error or a console error fails the test.
 */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  launch: async ({}, use) => {
    needDesktop();
    const running = [];
    const watched = [];
    await use(async (args = [], { home = scratchFolder(), temp = scratchFolder(), cwd = undefined } = {}) => {
      const env = { ...process.env, ...electron.env, ROWGLASS_HOME: home, ROWGLASS_TEMP: temp };
      const command = (targets) => [...FLAGS, projectFolder, ...targets];
      const app = await _electron.launch({
        executablePath: electron.executable,
        args: command(args),
        env,
        cwd,
        colorScheme: null,
      });
      const child = app.process();
      const exited = once(child, 'exit').then(([status]) => status);
      running.push({ child, exited });
      const page = await app.firstWindow();
      const faults = await watchFaults(app.context());
      watched.push(faults);
      /** Starts the program once more, and gives its exit status. */
      const launchAgain = async (targets, cwd) =>
        (await once(spawn(electron.executable, command(targets), { env, cwd, stdio: 'ignore' }), 'exit'))[0];
      return { ...windowIn(page), ...nativeParts(app), app, home, temp, exited, launchAgain, faults };
    });
    for (const { child, exited } of running) {
      // A test may have left unsaved work, which an orderly exit would ask about.
      child.kill('SIGKILL');
      await exited;
    }
    expect(watched.flat()).toEqual([]);
  },
});

export { expect };
