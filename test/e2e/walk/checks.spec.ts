import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { sqliteFile } from '../../support/files';
import { expect, test } from '../../support/window';
import { sql } from '../editing-window';
import { NO_NETWORK, REFUSAL } from './fence';
import { startWalk } from './walk';

test('each check of the walk can fail', async ({ page, start }) => {
  const { look, path, openTable, records } = await startWalk(page, start);
  async function faultsAfter(cause) {
    await cause();
    return (await look()).faults;
  }
  expect(await faultsAfter(() => openTable('Accounts'))).toEqual([]);

  expect(await faultsAfter(() => page.evaluate(() => console.error('wrong')))).toEqual([
    expect.stringMatching(/^Console: wrong/),
  ]);
  expect(await faultsAfter(() => sql(path, 'UPDATE Accounts SET Balance = 1'))).toEqual([
    'The database changed, and no step asked for that',
  ]);

  const hiddenTab = page.locator('[role="tabpanel"][inert]');
  const paint = (style) => hiddenTab.evaluate((tab, given) => void (tab.style.cssText = given), style);
  expect(await faultsAfter(() => paint('opacity: 1; visibility: visible'))).toEqual(['A hidden tab paints: Orders']);
  await paint('');

  const dropFocus = () => {
    window.addEventListener('focusout', (event) => event.stopPropagation(), { capture: true, once: true });
    document.activeElement.blur();
  };
  expect(await faultsAfter(() => page.evaluate(dropFocus))).toEqual(['The focus is nowhere']);

  await page.evaluate(() => {
    const { observe } = ResizeObserver.prototype;
    ResizeObserver.prototype.observe = function (element) {
      if (element.closest('[role="tabpanel"]')) throw new TypeError('broken on purpose');
      observe.call(this, element);
    };
  });
  expect(await faultsAfter(() => records('Accounts').showView('Form'))).toEqual(
    expect.arrayContaining([expect.stringMatching(/^Error boundary/), expect.stringMatching(/^Console: TypeError/)]),
  );
});

test('a walk reaches no server, and no file outside its folder', async ({ page, start }) => {
  let connections = 0;
  await using server = createServer((socket) => (connections++, socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const { menu, dialog, chooseFile } = await startWalk(page, start);

  await menu('File', 'Open…');
  await chooseFile(sqliteFile());
  await expect(dialog.getByRole('alert')).toHaveText(REFUSAL);
  await page.keyboard.press('Escape');

  await page.getByRole('toolbar', { name: 'Tools' }).getByRole('button', { name: 'Connect' }).click();
  await dialog.getByRole('textbox', { name: 'Server', exact: true }).fill(`127.0.0.1,${port}`);
  await dialog.getByRole('textbox', { name: 'User', exact: true }).fill('ada');
  await dialog.getByRole('button', { name: /^Test/ }).click();
  await expect(dialog.getByRole('alert')).toHaveText(REFUSAL);

  const connecting = promisify(execFile)(process.execPath, ['-e', `net.connect(${port}, '127.0.0.1')`], {
    env: { ...process.env, ...NO_NETWORK },
  });
  await expect(connecting).rejects.toThrow('The walk opens no network connection.');
  expect(connections).toBe(0);
});
