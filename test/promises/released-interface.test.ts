import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { projectFolder, scratchFolder, sqliteFile } from '../support/files';
import { filesIn, recordingsFolder } from './data-folder';
import { declaredFacts, manifestOf, offeredBy } from './offered';

const program = join(projectFolder, manifestOf(projectFolder).bin.rowglass);
const folder = scratchFolder();
const options = { cwd: folder, env: { ...process.env, ROWGLASS_HOME: folder, ROWGLASS_TEMP: folder } };
writeFileSync(join(folder, 'script.sql'), 'SELECT 1');

const run = (line) => spawnSync(process.execPath, [program, ...line.split(' ')], { ...options, encoding: 'utf8' });
const lost = (before, after) => before.filter((fact) => !after.includes(fact));

/** A list within `flags` holds alternatives. Gives as few command lines as use them all. */
function commandLines(command, flags) {
  const lists = flags.map((flag) => [flag].flat());
  const length = Math.max(...lists.map((list) => list.length));
  return Array.from({ length }, (_, turn) => [command, ...lists.map((list) => list[turn % list.length])].join(' '));
}

/** Wrong usage has status 2. A line that is understood gets as far as its missing file. */
function expectUnderstood(line) {
  const { status, stderr } = run(line);
  expect({ status, stderr }, line).toEqual({ status: 1, stderr: expect.stringMatching(/missing\.(db|csv)/) });
}

describe.each(readdirSync(recordingsFolder))('a program written for %s', (version) => {
  const recorded = (name) => readFileSync(join(recordingsFolder, version, name), 'utf8');

  test('finds every export, member, argument, option and variable', async () => {
    const released = recorded('offered.txt').trim().split('\n');
    expect(lost(released, await offeredBy(projectFolder, sqliteFile()))).toEqual([]);
  });

  test.each(Object.entries(JSON.parse(recorded('commands.json'))))('can give every flag to %s', (command, flags) => {
    commandLines(command, flags).forEach(expectUnderstood);
  });
});

test('--version and --help answer', () => {
  expect(run('--version').stdout.trim()).toBe(manifestOf(projectFolder).version);
  for (const flag of ['--help', '-h']) expect(run(flag).stdout).toContain('rowglass [TARGET]');
});

test('serve takes a port, prints its address first, and has the page, its assets and the socket', async () => {
  const spare = createServer().listen(0, '127.0.0.1');
  await once(spare, 'listening');
  const { port } = spare.address();
  await once(spare.close(), 'close');
  const host = spawn(process.execPath, [program, 'serve', sqliteFile(), '--no-open', '--port', port], options);
  const exited = once(host, 'exit');
  onTestFinished(() => (host.kill(), exited));
  const [url] = await Promise.race([once(createInterface(host.stdout), 'line'), exited]);
  expect(url).toMatch(new RegExp(`^http://127\\.0\\.0\\.1:${port}/\\?token=\\w+$`));

  const [asset] = /\/assets\/[\w.-]+/.exec(await (await fetch(url)).text());
  expect((await fetch(new URL(asset, url), { method: 'HEAD' })).status).toBe(200);
  expect((await fetch(new URL('/', url))).status).toBe(403);
  const socket = new WebSocket(url.replace('http', 'ws'));
  await once(socket, 'open');
  socket.terminate();
});

describe('the check itself', () => {
  test('fails for what is removed or narrowed, and passes what is added', () => {
    const copy = scratchFolder();
    for (const name of ['package.json', 'dist/types'])
      cpSync(join(projectFolder, name), join(copy, name), { recursive: true });
    for (const path of filesIn(copy).map((name) => join(copy, name))) {
      const text = readFileSync(path, 'utf8')
        .replace(/export \{ Transaction \}.*/, '')
        .replace('get hasRows()', 'private get hasRows()')
        .replace(" | 'tableDirect'", " | 'added'")
        .replace('createCommand(text?: string', 'createCommand(text: string')

        .replace('getName(ordinal: number', 'added(): void; getName(renamed: number | string, added?: number');
      writeFileSync(path, text);
    }
    const missing = lost(declaredFacts(projectFolder), declaredFacts(copy));
    expect(missing).toContain('Transaction is declared');
    expect(missing.filter((fact) => !/Transaction|\.createCommand\(\) argument/.test(fact)).sort()).toEqual([
      'Command.type: "tableDirect"',
      'CommandType: "tableDirect"',
      'Connection.createCommand() takes 0',
      'DataReader.hasRows: false',
      'DataReader.hasRows: true',
    ]);
  });

  test.each(['--gone', '--format gone'])('fails for %s, which the command does not know', (flag) => {
    expect(() => expectUnderstood(`query missing.db SELECT(1) ${flag}`)).toThrow();
  });
});
