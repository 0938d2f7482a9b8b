import { expect, test } from 'vitest';
import { testServer } from '../sqlserver/test-server';
import { guardContract } from './guard-contract';
import { ACCOUNTS, openTab, text } from './tab';

const server = testServer(
  'query_tab',
  `${ACCOUNTS}
GO
CREATE PROCEDURE report @n int, @total int OUTPUT AS
BEGIN
  SELECT 1 AS first
  SELECT id AS second FROM accounts WHERE id < 0
  PRINT 'halfway'
  SELECT @n AS third
  SET @total = 5
  RETURN 7
END`,
);

const open = (options = {}) => openTab(server.target, options);
const report = { schema: 'dbo', name: 'report', kind: 'procedure' };

guardContract(async () => {
  const tab = await open();
  await tab.run('UPDATE accounts SET balance = 150 - 50 * id');
  return tab;
}, 'BEGIN TRANSACTION');

test('a procedure gives three results, a message, its output and its return value', async () => {
  const { results, said } = await (await open()).call(report, [text('n', '3')]);
  expect(results.slice(0, 3).map(({ columns, rows }) => [columns[0].name, rows])).toEqual([
    ['first', [[1n]]],
    ['second', []],
    ['third', [[3n]]],
  ]);
  const outputs = results[3].columns.map(({ name }, ordinal) => [name, results[3].rows[0][ordinal]]);
  expect(Object.fromEntries(outputs)).toEqual({ total: 5n, 'Return value': 7n });
  expect(said).toContain('halfway');
});

test('the editor takes EXEC and call escapes', async () => {
  const tab = await open();
  const output = { name: '?3', type: 'integer', value: null, output: true };
  expect(await tab.rows('{? = CALL report(?, ?)}', { arguments: [text('?2', '3'), output] })).toEqual([[7n, 5n]]);
  expect(await tab.rows('EXEC report @n = @n, @total = @sum OUTPUT', { arguments: [text('n', '3')] })).toEqual([['5']]);
});

test('#t lasts in its own tab only, and GO 2 runs twice', async () => {
  const tab = await open();
  await tab.run('CREATE TABLE #t (a int)\ngo\nINSERT INTO #t VALUES (@a)\nGO 2', { arguments: [text('a', '4')] });
  expect(await tab.rows('SELECT a FROM #t')).toEqual([[4n], [4n]]);
  expect((await (await openTab(server.target, {}, tab.app)).run('SELECT a FROM #t')).error.kind).toBe('engine');
});

test('an error points at its line, also when only that line was selected', async () => {
  const tab = await open();
  expect((await tab.run('SELECT 1\nGO\n\nSELECT 1/0')).error.line).toBe(4);
  expect((await tab.run('SELECT 1/0', { firstLine: 4 })).error.line).toBe(4);
});

test('an error that makes the server end the transaction is said to have', async () => {
  const tab = await open();
  expect(await tab.run('SET XACT_ABORT ON BEGIN TRANSACTION')).toMatchObject({ inTransaction: true });
  const outcome = await tab.run('INSERT INTO accounts VALUES (1, 0)');
  expect(outcome).toMatchObject({ inTransaction: false, error: { rolledBack: true } });
  expect(outcome.said).toContain('The transaction was rolled back.');
});

test('a read-only connection refuses a whole script that could write', async () => {
  const tab = await open({ readOnly: true });
  expect(await tab.run('SELECT 1\nGO\nDELETE accounts')).toMatchObject({
    results: [],
    error: { code: 'READ_ONLY', line: 3 },
  });
  expect((await tab.call(report, [text('n', '3')])).error.code).toBe('READ_ONLY');
  expect(await tab.balances()).toHaveLength(2);
});

test('FOR XML gives one document', async () => {
  const [[xml]] = await (await open()).rows('SELECT id FROM accounts ORDER BY id FOR XML RAW');
  expect(xml).toMatch(/^<row id="1" ?\/><row id="2" ?\/>$/);
});

test('USE lasts between runs, and is reported', async () => {
  const tab = await open();
  expect(await tab.run('USE master')).toMatchObject({ database: 'master' });
  expect(await tab.rows('SELECT DB_NAME()')).toEqual([['master']]);
});

test('Begin takes an isolation level, and a plan changes nothing', async () => {
  const tab = await open();
  expect(await tab.transaction('begin', 'serializable')).toMatchObject({ inTransaction: true });
  expect(await tab.transaction('rollback')).toMatchObject({ inTransaction: false });
  expect((await tab.plan('DELETE FROM accounts'))[0].children).not.toEqual([]);
  expect(await tab.balances()).toHaveLength(2);
});
