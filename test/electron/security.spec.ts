// The numbers are those of Electron's security checklist. docs/security.md says where the rest are pinned.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectFolder, sqliteFile } from '../support/files';
import { drawnPictures } from '../support/pictures';
import { takeFaults } from '../support/window-faults';
import { expect, test } from './desktop';

const PAGE = 'rowglass://app/';

/** A web server on loopback that should never be asked for anything. */
async function startListener() {
  const requests = [];
  const server = createServer((request, response) => void (requests.push(request.url), response.end()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${server.address().port}/`;
  return { address, requests, [Symbol.asyncDispose]: () => server[Symbol.asyncDispose]() };
}

async function showSample(launch) {
  const window = await launch();
  await expect(window.records('Orders').count).toHaveText('of 240');
  return window;
}

test('2-4, 6, 8-11, 18, 20: the page is sandboxed and isolated, and sees only the bridge', async ({ launch }) => {
  const { app, page } = await showSample(launch);
  const preferences = await app.evaluate(({ webContents }) =>
    webContents.getAllWebContents().map((contents) => contents.getLastWebPreferences()),
  );
  expect(preferences).toMatchObject([
    {
      sandbox: true,
      contextIsolation: true,
      webSecurity: true,
      nodeIntegration: false,
      nodeIntegrationInSubFrames: false,
      allowRunningInsecureContent: false,
      experimentalFeatures: false,
      enableBlinkFeatures: '',
      webviewTag: false,
    },
  ]);
  const seen = await page.evaluate(() => ({
    address: location.href,
    isSecure: isSecureContext,
    ofNode: ['require', 'process', 'Buffer', 'module'].filter((name) => name in window),
    bridge: Object.keys(window.rowglass).sort(),
  }));
  expect(seen).toEqual({ address: PAGE, isSecure: true, ofNode: [], bridge: ['listen', 'pathOf', 'send'] });
});

test('5: the page is granted the clipboard and nothing else', async ({ launch }) => {
  const { page } = await showSample(launch);
  const granted = await page.evaluate(async () => {
    const names = ['clipboard-read', 'clipboard-write', 'geolocation', 'camera', 'microphone', 'notifications', 'midi'];
    const states = await Promise.all(names.map((name) => navigator.permissions.query({ name })));
    return names.filter((_, index) => states[index].state === 'granted');
  });
  expect(granted).toEqual(['clipboard-read', 'clipboard-write']);
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
});

test('1, 7, 13, 14: the page runs no other script, reaches no server and goes nowhere', async ({ launch }) => {
  await using server = await startListener();
  const { address, requests } = server;
  const { app, page, faults } = await showSample(launch);

  const file = pathToFileURL(join(projectFolder, 'build/icons/icon.png')).href;
  const outcome = await page.evaluate(
    async ([address, file]) => {
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
      const loaded = (promise) => promise.then(() => true).catch(() => false);
      return {
        ran: 'ran' in window,
        fetched: await loaded(fetch(address, { mode: 'no-cors' })),
        drawn: await loaded(Object.assign(new Image(), { src: file }).decode()),
        opened: window.open(address) !== null,
      };
    },
    [address, file],
  );
  expect(outcome).toEqual({ ran: false, fetched: false, drawn: false, opened: false });

  for (const url of [address, `${PAGE}assets/..%2f..%2fdata.js`]) {
    const isServed = await app.evaluate(
      ({ net }, url) =>
        net
          .fetch(url)
          .then(({ ok }) => ok)
          .catch(() => false),
      url,
    );
    expect(isServed, url).toBe(false);
  }

  const isStopped = await app.evaluate(({ webContents }, address) => {
    const [contents] = webContents.getAllWebContents();
    void contents.executeJavaScript(`location.href = ${JSON.stringify(address)}`);
    return new Promise((resolve) => contents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  }, address);
  expect([isStopped, page.url(), app.windows().length, requests]).toEqual([true, PAGE, 1, []]);
  expect(takeFaults(faults, /Content Security Policy|Not allowed to load local resource/)).not.toEqual([]);
});

test('17: only the page itself is answered, and only for a well-formed call', async ({ launch }) => {
  const { app, page } = await showSample(launch);
  await page.evaluate(() => {
    window.replies = [];
    window.rowglass.listen((reply) => reply.id < 0 && window.replies.push(reply));
  });
  await app.evaluate(({ webContents }, url) => {
    const [{ ipc }] = webContents.getAllWebContents();
    for (const senderFrame of [{ url }, null]) ipc.emit('rowglass', { senderFrame }, { id: -1, name: 'unknown' });
  }, PAGE);
  await page.evaluate(() => {
    window.rowglass.send({ id: -2, name: 'unknown' });
    window.rowglass.send({ id: -3, name: 'database.open', input: { target: 1 } });
  });
  await expect
    .poll(() => page.evaluate(() => window.replies))
    .toMatchObject([
      { id: -2, error: { message: expect.stringMatching(/no call/) } },
      { id: -3, error: { message: expect.stringMatching(/bad input/) } },
    ]);
});

test('15: addresses and markup in a database stay text, and its pictures are inert', async ({ launch }) => {
  await using server = await startListener();
  const { address } = server;
  const markup = `<img src="${address}" onerror="window.ran = true">`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40" onload="top.ran = true">
    <script>fetch("${address}")</script><a href="${address}"><image href="${address}" width="40" height="40"/></a></svg>`;
  const path = sqliteFile(`CREATE TABLE things (id INTEGER PRIMARY KEY, link TEXT, picture BLOB, [${markup}] TEXT);
    INSERT INTO things VALUES (1, '${address}', CAST('${svg}' AS BLOB), '${markup}')`);
  const { app, page, openTable, menu } = await launch([path]);
  const things = await openTable('things');
  await expect(things.cellAt(0, 3)).toHaveText(markup);
  await things.cellAt(0, 1).click({ modifiers: ['ControlOrMeta'] });
  await things.cellAt(0, 2).click();
  await menu('View', 'Value pane');
  await expect.poll(() => drawnPictures(page)).toBeGreaterThan(0);
  await things.showView('Form');
  await expect(things.region.getByRole('listbox')).toBeVisible();
  expect(await page.evaluate(() => 'ran' in window || document.links.length > 0)).toBe(false);
  expect([page.url(), app.windows().length, server.requests]).toEqual([PAGE, 1, []]);
});
