import { readFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { backEnd } from '../support/back-end';
import { scratchFolder, sqliteFile } from '../support/files';
import { flatGuardContract, guardContract } from './guard-contract';
import { ACCOUNTS, counting, openTab, text } from './tab';

const open = (options = {}) => openTab(sqliteFile(ACCOUNTS), options);

guardContract(open, 'BEGIN');
flatGuardContract(open, 'DROP TABLE accounts');

test('a guarded run never has a setting ignored', async () => {
  const tab = await open();
  const guarded = { rollBackIfNoRow: true };
  const rebuild =
    'PRAGMA foreign_keys = OFF; BEGIN; CREATE TABLE a (b); DROP TABLE a; COMMIT; PRAGMA foreign_keys = ON';
  expect(await tab.rows(`${rebuild}; PRAGMA foreign_keys`, guarded)).toEqual([[1n]]);
  const { error } = await tab.run('CREATE TABLE a (b); PRAGMA foreign_keys = OFF; DROP TABLE accounts', guarded);
  expect(error.message).toContain('ignored in a transaction');
  expect(await tab.balances()).toEqual([100, 50]);
});

describe('scripts', () => {
  const script = 'INSERT INTO accounts VALUES (3, 1);\n\nSELECT nothing_here;\nINSERT INTO accounts VALUES (4, 2);';

  test('stop at the first error, and say what ran', async () => {
    const tab = await open();
    const { error, said } = await tab.run(script, { firstLine: 11 });
    expect(error.line).toBe(13);
    expect(said).toContain('1 of 3 statements ran. 1 failed, starting on line 13. The 1 after that did not run.');
    expect(await tab.balances()).toEqual([100, 50, 1]);
  });

  test('point out a no-break space, which SQLite reads as a letter', async () => {
    const { messages } = await (await open()).run("SELECT '\u00A0'\nFROM\u00A0accounts");
    expect(messages.at(-1)).toMatchObject({ line: 2, text: expect.stringContaining('no-break') });
  });

  test('go on by choice', async () => {
    const tab = await open();
    expect((await tab.run(script, { continueOnError: true })).said).toContain('2 of 3 statements ran.');
    expect(await tab.balances()).toEqual([100, 50, 1, 2]);
  });

  test('an error that ends the transaction is said to, and nothing goes on outside it', async () => {
    const tab = await open();
    const sql =
      'BEGIN; DELETE FROM accounts WHERE id = 2; INSERT OR ROLLBACK INTO accounts VALUES (1, 0); DELETE FROM accounts';
    const outcome = await tab.run(sql, { continueOnError: true });
    expect(outcome).toMatchObject({ inTransaction: false, error: { rolledBack: true } });
    expect(outcome.said).toContain('rolled back');
    expect(await tab.balances()).toEqual([100, 50]);
  });

  test('each result is kept, an empty one with its columns', async () => {
    const { results } = await (await open()).run('SELECT NULL AS a, 2 AS a, 3, 4; SELECT id FROM accounts WHERE 0');
    expect(results.map(({ rows }) => rows)).toEqual([[[null, 2n, 3n, 4n]], []]);
    expect(results[1].columns).toMatchObject([{ name: 'id' }]);
  });

  test('results past the limit are reported, and later statements still run', async () => {
    const tab = await open();
    const { results, said } = await tab.run(`${'SELECT 1;'.repeat(102)} DELETE FROM accounts WHERE id = 1`);
    expect(results).toHaveLength(100);
    expect(said).toContain('Only the first 100 results');
    expect(await tab.balances()).toEqual([50]);
  });

  test('a temporary table lasts in its own tab only', async () => {
    const path = sqliteFile();
    const tab = await openTab(path);
    await tab.run('CREATE TEMP TABLE t (a); INSERT INTO t VALUES (1)');
    expect(await tab.rows('SELECT a FROM t')).toEqual([[1n]]);
    expect((await (await openTab(path, {}, tab.app)).run('SELECT a FROM t')).error.message).toContain('no such table');
  });

  test('a read-only connection refuses writes', async () => {
    const tab = await open({ readOnly: true });
    const { error } = await tab.run('PRAGMA query_only = OFF; DELETE FROM accounts');
    expect(error.message).toContain('read-only');
    expect(await tab.balances()).toEqual([100, 50]);
  });

  test('a plan runs nothing', async () => {
    const tab = await open();
    const plan = await tab.plan('PRAGMA query_only = ON; DELETE FROM accounts WHERE id = @id', {
      arguments: [text('id', '1')],
    });
    expect(plan).toMatchObject([{ children: [{ operation: expect.stringContaining('SEARCH accounts') }] }]);
    expect(await tab.run('UPDATE accounts SET balance = 1')).toMatchObject({ rowsAffected: 2 });
  });
});

describe('parameters', () => {
  test('are bound with their types', async () => {
    const file = join(scratchFolder(), 'bytes');
    writeFileSync(file, Buffer.from([0, 255]));
    const values = [
      ...[text('n', '7', 'integer'), text('@name', "O'Leary"), text('zip', '007'), text('big', '9007199254740993')],
      ...[
        { name: 'none', type: 'any', value: null },
        { name: 'bytes', type: 'binary', value: { file } },
      ],
    ];
    const rows = await (await open()).rows('SELECT :n/2, $name, @zip, @big, @none, hex(@bytes)', { arguments: values });
    expect(rows).toEqual([[3n, "O'Leary", '007', 9007199254740993n, null, '00FF']]);
  });

  test('positional ones count through the script, also among named ones', async () => {
    const values = [text('?1', 'a'), text('?2', 'b'), text('x', 'c')];
    const { results } = await (await open()).run('SELECT ?; SELECT @x, ?; SELECT ?2, ?1', { arguments: values });
    expect(results.map(({ rows }) => rows[0])).toEqual([['a'], ['c', 'b'], ['b', 'a']]);
  });

  test('positional ones keep their numbers in a selection', async () => {
    const script = { positionalBefore: 1, arguments: [text('?1', 'a'), text('?2', 'b')] };
    expect(await (await open()).rows('SELECT ?', script)).toEqual([['b']]);
  });

  test('a missing one is named before anything runs', async () => {
    const tab = await open();
    const { error } = await tab.run('DELETE FROM accounts;\nSELECT @who, ?');
    expect(error).toMatchObject({ line: 2, message: expect.stringContaining('@who, ?1') });
    expect(await tab.balances()).toEqual([100, 50]);
  });
});

describe('SHAPE', () => {
  const shape = (relation) =>
    `SHAPE {SELECT id FROM accounts} APPEND ({SELECT id, balance FROM accounts WHERE id = @id} RELATE ${relation}) AS own`;
  const values = { arguments: [text('id', '2')] };

  test('shows how many rows are nested, sorts by that, and opens them as a result', async () => {
    const { run, app } = await open();
    const [{ handle, rows }] = (await run(shape('id TO id'), values)).results;
    expect(rows).toEqual([
      [1n, 0n],
      [2n, 1n],
    ]);
    const page = (result, sort = []) =>
      app.call('rows.page', { query: { source: { kind: 'result', result }, sort }, offset: 0, count: 9 });
    const [first] = (await page(handle, [{ ordinal: 1, descending: true }])).rows;
    expect(first.cells).toEqual([2n, 1n]);
    const children = await app.call('result.children', { result: handle, row: Number(first.key[0]), ordinal: 1 });
    expect((await page(children.handle)).rows.map((row) => row.cells)).toEqual([[2n, 50n]]);
  });

  test('is exported nested, also when sorted', async () => {
    const { run, app, database } = await open();
    const [{ handle }] = (await run(shape('id TO id'), values)).results;
    const query = { source: { kind: 'result', result: handle }, sort: [{ ordinal: 0, descending: true }] };
    const path = join(scratchFolder(), 'out.json');
    await app.call('transfer.export', { query, database: database.handle, name: 'result', path, format: 'json' });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual([
      { id: 2, own: [{ id: 2, balance: 50 }] },
      { id: 1, own: [] },
    ]);
  });

  test('with a syntax error stops the script before anything runs', async () => {
    const tab = await open();
    expect((await tab.run(`DELETE FROM accounts;\n${shape('id\nid')}`, values)).error.line).toBe(3);
    expect(await tab.balances()).toEqual([100, 50]);
  });
});

describe('stopping', () => {
  const endless = `${counting()} SELECT count(*) FROM n`;

  test('cancel ends an endless count, says what it cost, and the tab goes on', async () => {
    const tab = await open();
    const watch = ({ inTransaction }) => inTransaction && tab.cancel();
    const outcome = await tab.run(`BEGIN; ${endless}`, { watch, continueOnError: true });
    expect(outcome).toMatchObject({ error: { kind: 'cancelled', rolledBack: true }, inTransaction: false });
    expect(await tab.rows('SELECT 1')).toEqual([[1n]]);
  });

  test('the timeout ends it too', async () => {
    expect((await (await open()).run(endless, { timeout: 0.1 })).error.kind).toBe('timedOut');
  });

  test('rows can be read while more arrive, and are kept after a cancel', async () => {
    const tab = await open();
    let early;
    const watch = async ({ results: [result] }) => {
      if (!result?.count || early) return;
      const query = { source: { kind: 'result', result: result.handle } };
      early = tab.app.call('rows.page', { query, offset: 0, count: 1 }).finally(tab.cancel);
    };
    const { error, results } = await tab.run(`${counting()} SELECT i FROM n`, { watch });
    expect((await early).rows[0].cells).toEqual([1n]);
    expect(error.kind).toBe('cancelled');
    expect(results[0]).toMatchObject({ state: 'partial', rows: expect.arrayContaining([[100n]]) });
  });

  test("the spool's limit is reported, and ends the script", async () => {
    vi.stubEnv('ROWGLASS_SPOOL_LIMIT_MB', '0.1');
    onTestFinished(() => vi.unstubAllEnvs());
    const tab = await open();
    const { error, results } = await tab.run(`${counting()} SELECT i FROM n; DELETE FROM accounts`, {
      continueOnError: true,
    });
    expect(error.code).toBe('SPOOL_LIMIT');
    expect(results[0].count).toBeGreaterThan(0);
    expect(await tab.balances()).toEqual([100, 50]);
  });
});

test('history is searchable, holds each text once, and no password', async () => {
  const tab = await open();
  for (const sql of ['SELECT 1', 'SELECT id FROM accounts', "CREATE LOGIN a WITH PASSWORD = 'hunter2'", 'SELECT 1']) {
    await tab.run(sql);
  }
  const search = async (words) =>
    (await tab.app.call('history.search', { database: tab.database.handle, search: words })).map((entry) => entry.text);
  expect(await search('select')).toEqual(['SELECT 1', 'SELECT id FROM accounts']);
  expect(await search('ACCOUNTS id')).toEqual(['SELECT id FROM accounts']);
  const folder = join(tab.app.home, 'history');
  expect(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8')).not.toContain('hunter2');
  await tab.app.call('history.clear', { database: tab.database.handle });
  expect(await search('')).toEqual([]);
});

describe('script files', () => {
  const sql = "SELECT 'Café'\r\n";

  test.each([
    ['UTF-8', Buffer.from(sql)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${sql}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${sql}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${sql}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(sql, 'latin1')],
  ])('in %s are saved as they were', async (_, bytes) => {
    const { call } = backEnd();
    const path = join(scratchFolder(), 'script.sql');
    writeFileSync(path, bytes);
    const { text: read, origin } = await call('script.read', { path });
    expect(read).toBe(sql);
    await call('script.write', { ...origin, text: read.replace('\r', '') });
    expect(readFileSync(path)).toEqual(bytes);
  });

  test('become UTF-8 when their code page cannot hold the text', async () => {
    const path = join(scratchFolder(), 'script.sql');
    const encoding = { name: 'windows-1252', bom: false, crlf: false };
    expect(await backEnd().call('script.write', { path, text: '水', encoding })).toMatchObject({
      encoding: { name: 'utf-8' },
    });
    expect(readFileSync(path, 'utf8')).toBe('\uFEFF水');
  });

  test('are not saved over what another program has written since', async () => {
    const { call } = backEnd();
    const path = join(scratchFolder(), 'script.sql');
    writeFileSync(path, 'SELECT 1');
    utimesSync(path, 1000, 1000);
    const { origin } = await call('script.read', { path });
    writeFileSync(path, 'SELECT 2');
    await expect(call('script.write', { ...origin, text: 'SELECT 3' })).rejects.toMatchObject({ kind: 'conflict' });
    expect(readFileSync(path, 'utf8')).toBe('SELECT 2');
  });

  test('keep the code page that the user chose, unless they have become Unicode', async () => {
    const path = join(scratchFolder(), 'script.sql');
    for (const bytes of [Buffer.from([0xc6]), Buffer.from('Ж')]) {
      writeFileSync(path, bytes);
      expect((await backEnd().call('script.read', { path, fallback: 'windows-1251' })).text).toBe('Ж');
    }
  });

  test('a database is no script', async () => {
    await expect(backEnd().call('script.read', { path: sqliteFile(ACCOUNTS) })).rejects.toThrow(
      /not a text file|not valid/,
    );
  });
});
