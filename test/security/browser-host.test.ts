import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { decodeMessage, encodeMessage } from '../../shared/message-codec';
import { startHost } from '../support/browser-host';

let host, port, token;

beforeAll(async () => {
  host = await startHost();
  const url = new URL(host.url);
  [port, token] = [url.port, url.searchParams.get('token')];
});
afterAll(() => host.stop());

async function request(path, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

async function openSocket(path, headers = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers });
  await once(socket, 'open');
  return socket;
}

test('it listens on loopback, with a token that is new at each start', async () => {
  const other = await startHost();
  await other.stop();
  expect(host.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}$/);
  expect(other.url).not.toContain(token);
});

describe.each([
  ['a missing token', () => ['/']],
  ['an empty token', () => ['/?token=']],
  ['a wrong token', () => [`/?token=${'0'.repeat(48)}`]],
  ['a part of the token', () => [`/?token=${token.slice(1)}`]],
  ['a path that only starts among the scripts', () => ['/assets/../']],
  ['a foreign Origin', () => [`/?token=${token}`, { origin: 'https://example.com' }]],
  ['the Origin of another port', () => [`/?token=${token}`, { origin: 'http://127.0.0.1:1' }]],
  ['the Origin of a sandboxed page', () => [`/?token=${token}`, { origin: 'null' }]],
  ['a foreign Host', () => [`/?token=${token}`, { host: `example.com:${port}` }]],
  [
    'a foreign Host with its own Origin',
    () => [`/?token=${token}`, { host: `example.com:${port}`, origin: `http://example.com:${port}` }],
  ],
])('%s', (_, given) => {
  test('gets no page', async () => {
    expect(await request(...given())).toMatchObject({ status: 403, body: expect.not.stringContaining(token) });
  });
  test('gets no connection', () => expect(openSocket(...given())).rejects.toThrow(/403/));
});

test('the page comes with a strict policy, and keeps its address to itself', async () => {
  const { status, headers } = await request(`/?token=${token}`);
  expect(status).toBe(200);
  expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'cache-control': 'no-store' });
  const policy = headers['content-security-policy'].split('; ');
  expect(policy).toEqual(expect.arrayContaining(["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"]));
  expect(policy.join()).not.toMatch(/unsafe|\*|http/);
});

test("without the token there are the program's own scripts and nothing else", async () => {
  const [script] = /\/assets\/[\w-]+\.js/.exec((await request(`/?token=${token}`)).body);
  expect((await request(script)).status).toBe(200);
  expect((await request(script, { host: 'example.com' })).status).toBe(403);
  await expect(openSocket(script)).rejects.toThrow(/403/);
  for (const path of ['/assets/../../data.js', '/assets/..%2f..%2fdata.js', '/assets/..\\..\\data.js']) {
    expect([403, 404], path).toContain((await request(path)).status);
  }
});

test('a message that cannot be read ends its own connection and no other', async () => {
  const [good, bad] = await Promise.all([1, 2].map(() => openSocket(`/?token=${token}`)));
  bad.send(Buffer.from([0xc1]));
  await once(bad, 'close');
  good.send(encodeMessage({ id: 1, name: 'host.start' }));
  expect(decodeMessage((await once(good, 'message'))[0])).toMatchObject({ id: 1, type: 'result' });
  good.close();
});
