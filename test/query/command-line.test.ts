import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectFolder, scratchFolder, sqliteFile } from '../support/files';
import { ACCOUNTS, counting } from './tab';

const program = [join(projectFolder, 'dist/rowglass.js'), 'query'];
const env = { ...process.env, ROWGLASS_HOME: scratchFolder() };
const query = (args, input = undefined) =>
  spawnSync(process.execPath, [...program, ...args], { encoding: 'utf8', env, input });
const database = sqliteFile(ACCOUNTS);

test('results go to standard output and messages to standard error', () => {
  const sql = '-- a comment\nUPDATE accounts SET balance = 7 WHERE id = 1; SELECT balance FROM accounts';
  const { status, stdout, stderr } = query([sqliteFile(ACCOUNTS), sql]);
  expect([status, stderr]).toEqual([0, '1 row affected.\n']);
  expect(stdout).toMatch(/balance\n.*\n +7\n +50\n/);
});

test('parameters are bound', () => {
  const options = ['n:int=7', "@name=O'Leary=x", '?=first', 'none:null'].flatMap((option) => ['--param', option]);
  const { stdout } = query([
    database,
    'SELECT :n/2 AS a, @name AS b, ? AS c, $none AS d',
    '--format',
    'json',
    ...options,
  ]);
  expect(JSON.parse(stdout)).toEqual([{ a: 3, b: "O'Leary=x", c: 'first', d: null }]);
});

test('a script comes from standard input, also in UTF-16', () => {
  const { stdout } = query(
    [database, '--file', '-', '--format', 'json'],
    Buffer.from("\uFEFFSELECT '水' AS a", 'utf16le'),
  );
  expect(JSON.parse(stdout)).toEqual([{ a: '水' }]);
});

test('a comment ends at an old Mac line end', () => {
  const { stderr } = query([sqliteFile(ACCOUNTS), '--file', '-'], 'DELETE FROM accounts -- one\rWHERE id = 1\r');
  expect(stderr).toBe('1 row affected.\n');
});

test('SHAPE is nested in JSON', () => {
  const sql = 'SHAPE {SELECT 1 AS id} APPEND ({SELECT * FROM accounts} RELATE id TO id) AS own';
  expect(JSON.parse(query([database, sql, '--format', 'json']).stdout)).toEqual([
    { id: 1, own: [{ id: 1, balance: 100 }] },
  ]);
});

test.each([
  [[], 2, 'SQL is missing'],
  [['SELECT 1', '--format', 'pdf'], 2, 'no format'],
  [['SELECT @a', '--param', 'a:int=x'], 2, 'whole number'],
  [['SELECT 1', '--out', database], 2, 'would replace'],
  [['SELECT @a'], 1, 'no value for @a'],
  [['SELECT 1;\nSELEC 2'], 1, 'line 2'],
  [['DELETE FROM accounts', '--read-only'], 1, 'read-only'],
  [['BEGIN; DELETE FROM accounts'], 1, 'rolled back'],
  [['.tables'], 1, 'not SQL'],
])('failure %# is explained', (args, expected, words) => {
  const { status, stderr } = query([database, ...args]);
  expect(stderr).toContain(words);
  expect(status).toBe(expected);
});

test('a failure among the rows leaves an existing file as it was', () => {
  const folder = scratchFolder();
  const out = join(folder, 'out.csv');
  writeFileSync(out, 'old');
  const { status, stderr } = query([database, `${counting()} SELECT json(iif(i < 3000, i, '{')) FROM n`, '--out', out]);
  expect(stderr).toContain('malformed JSON');
  expect([status, readFileSync(out, 'utf8'), readdirSync(folder)]).toEqual([1, 'old', ['out.csv']]);
});

test('5,000,000 rows are exported within a small heap', () => {
  const out = join(scratchFolder(), 'out.csv');
  const args = [
    '--max-old-space-size=48',
    ...program,
    database,
    `${counting('LIMIT 5000000')} SELECT i FROM n`,
    '--out',
    out,
  ];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8', env }).stderr).toContain('5,000,000 rows written');
  expect(readFileSync(out, 'latin1').slice(-20)).toMatch(/4999999\s+5000000\s+$/);
});

test('it ends quietly when its reader has seen enough', async () => {
  const child = spawn(process.execPath, [...program, database, `${counting()} SELECT i FROM n`, '--format', 'csv'], {
    env,
  });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.skipIf(process.platform === 'win32')('Ctrl+C stops an endless query (needs POSIX signals)', async () => {
  const sql = `DELETE FROM accounts WHERE 0; ${counting()} SELECT count(*) FROM n`;
  const child = spawn(process.execPath, [...program, database, sql], { env });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([1, null]);
});
