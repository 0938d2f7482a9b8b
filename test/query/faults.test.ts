import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { ConnectionProcess } from '../../main/data/isolation/connection-process';
import { scratchPath } from '../../main/system/storage/scratch';
import { sqliteFile } from '../support/files';
import { ACCOUNTS, counting, openTab } from './tab';

afterEach(() => vi.restoreAllMocks());

/** A tab, and the way to kill the process that holds its connection. */
async function openKillableTab() {
  const take = vi.spyOn(ConnectionProcess, 'take');
  const tab = await openTab(sqliteFile(ACCOUNTS));
  await tab.rows('SELECT 1');
  const connectionProcess = take.mock.results.at(-1).value;
  return { tab, kill: () => connectionProcess.kill() };
}

test('a connection process killed in mid-query keeps the rows so far, and the tab connects again', async () => {
  const { tab, kill } = await openKillableTab();
  const watch = ({ results }) => results[0]?.count > 0 && kill();
  const outcome = await tab.run(`BEGIN; DELETE FROM accounts; ${counting()} SELECT i FROM n`, { watch });
  expect(outcome).toMatchObject({ inTransaction: false, error: { kind: 'connectionLost', rolledBack: true } });
  expect(outcome.said).toMatch(/process ended.*rolled back/);
  expect(outcome.results[0]).toMatchObject({ state: 'partial', rows: expect.arrayContaining([[1n]]) });
  expect((await tab.run('SELECT 1')).said).toContain('Connected again');
  expect(await tab.balances()).toEqual([100, 50]);
});

test('nothing meant for a transaction runs outside it after its process was killed while idle', async () => {
  const { tab, kill } = await openKillableTab();
  await tab.run('BEGIN; UPDATE accounts SET balance = 0 WHERE id = 1');
  await kill();
  const outcome = await tab.run('UPDATE accounts SET balance = 150 WHERE id = 2', { continueOnError: true });
  expect(outcome).toMatchObject({ inTransaction: false, error: { rolledBack: true } });
  expect(await tab.balances()).toEqual([100, 50]);
});

test('a spool and its sorted copy are removed when their tab closes', async () => {
  const tab = await openTab(sqliteFile(ACCOUNTS));
  const [{ handle }] = (await tab.run('SELECT id FROM accounts')).results;
  const query = { source: { kind: 'result', result: handle }, sort: [{ ordinal: 0, descending: true }] };
  await tab.app.call('rows.page', { query, offset: 0, count: 1 });
  const folder = dirname(scratchPath('probe'));
  expect(readdirSync(folder)).toHaveLength(2);
  await tab.app.call('handle.close', tab.handle);
  expect(readdirSync(folder)).toEqual([]);
});
