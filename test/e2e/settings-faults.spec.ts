import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startHost } from '../support/browser-host';
import { scratchFolder, sqliteFile, textUnder } from '../support/files';
import { IGNORING_THE_SIGNAL, canLimitFiles, cannotLimitFiles, limitFiles } from '../support/full-disk';
import { expect, test, windowIn } from '../support/window';
import { newQuery, queryTabIn } from './query-tab';

const database = () => sqliteFile('CREATE TABLE t (a); INSERT INTO t VALUES (42)');

function homeWith(preferences) {
  const home = scratchFolder();
  writeFileSync(join(home, 'preferences.json'), preferences);
  return home;
}

test('damaged settings are kept aside, and the window says so and works', async ({ start }) => {
  const home = homeWith('{"version": 1, "data": {"the');
  const { page, openTable, stored } = await start(database(), { home });
  await expect(page.getByText(/preferences\.json was damaged/)).toBeVisible();
  await expect((await openTable('t')).cellAt(0, 0)).toHaveText('42');
  await stored('preferences.json', 'test.db');
  const aside = readdirSync(home).find((name) => name.includes('damaged'));
  expect(readFileSync(join(home, aside), 'utf8')).toBe('{"version": 1, "data": {"the');
});

test('settings from a newer version are left alone, and the window says so and works', async ({ start }) => {
  const home = homeWith('{"version": 99, "data": {}}');
  const { page, openTable, host } = await start(database(), { home });
  await expect(page.getByText(/newer Rowglass/).first()).toBeVisible();
  await expect((await openTable('t')).cellAt(0, 0)).toHaveText('42');
  await host.stop();
  expect(textUnder(home, 'preferences')).toBe('{"version": 99, "data": {}}');
});

test('when the disk takes no more, the settings stay whole, and are saved once it does', async ({ start }) => {
  test.skip(!canLimitFiles, cannotLimitFiles);
  const window = await start(database(), { env: IGNORING_THE_SIGNAL });
  const query = await newQuery(window);
  await query.type('select 1 -- stored');
  await window.stored('preferences.json', '-- stored');

  limitFiles(window.host.pid, 20);
  await query.type('select 2 -- refused');
  await expect(window.page.getByText(/preferences\.json is unchanged. The disk takes no/)).toBeVisible();
  expect(JSON.parse(textUnder(window.host.home, 'preferences')).data.session[0].tabs).toHaveLength(1);

  limitFiles(window.host.pid, 'unlimited');
  await expect((await window.openTable('t')).cellAt(0, 0)).toHaveText('42');
  await window.stored('preferences.json', '-- refused');
});

test("two instances at once keep each other's unsaved queries", async ({ start, context }) => {
  const path = database();
  const first = await start(path);
  const { home } = first.host;
  const shared = await newQuery(first);
  await shared.type('-- before');
  await first.stored('preferences.json', '-- before');

  const host = await startHost(path, { home });
  const second = windowIn(await context.newPage());
  await second.page.goto(host.url);
  await expect(queryTabIn(second).editor).toHaveText('-- before');
  await shared.type('-- from the first');
  await first.stored('preferences.json', '-- from the first');
  await (await newQuery(second)).type('-- from the second');
  await first.stored('preferences.json', '-- from the second');
  await first.openTable('t');
  await first.stored('preferences.json', '"kind": "table"');
  await Promise.all([host.crash(), first.host.crash()]);

  const third = await start(path, { home });
  const tabs = third.page.getByRole('tablist', { name: 'Open tabs' }).getByRole('tab', { name: /Query/ });
  for (const [index, text] of ['-- from the first', '-- from the second'].entries()) {
    await tabs.nth(index).click();
    await expect(queryTabIn(third).editor).toHaveText(text);
  }
});
