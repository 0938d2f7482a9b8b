import { afterAll, expect, test } from 'vitest';
import { startPostgres } from '../support/postgres';
import { flatGuardContract, guardContract } from './guard-contract';
import { ACCOUNTS, counting, openTab, text } from './tab';

const server = await startPostgres();
afterAll(() => server.close());

const ROUTINES = `
  CREATE PROCEDURE twice(n integer, INOUT total integer DEFAULT 0) LANGUAGE plpgsql AS
    $$ BEGIN RAISE NOTICE 'doubling'; total := n * 2; END $$;
  CREATE FUNCTION half(n numeric) RETURNS numeric LANGUAGE sql AS 'SELECT round(n / 2, 2)';`;

const open = async (options = {}) => openTab(await server.createDatabase(ACCOUNTS + ROUTINES), options);

guardContract(open, 'BEGIN');
flatGuardContract(open, 'TRUNCATE accounts');

test('named and positional parameters, and call escapes', async () => {
  const tab = await open();
  const values = [text('id', '1'), text('?1', '5')];
  expect(await tab.rows('SELECT balance + ? FROM accounts WHERE id = @id', { arguments: values })).toEqual([[105n]]);
  expect(await tab.rows('{CALL twice(?)}', { arguments: values })).toEqual([[10n]]);
  expect(await tab.rows('{? = CALL half(?)}', { arguments: values })).toEqual([['2.50']]);
});

test('a procedure gives its message and its output', async () => {
  const tab = await open();
  const objects = await tab.app.call('database.objects', { database: tab.database.handle });
  const twice = objects.find(({ name }) => name === 'twice');
  const { said, results } = await tab.call(twice, [text('n', '21')]);
  expect(said).toContain('doubling');
  expect(results).toMatchObject([{ isOutput: true, columns: [{ name: 'total' }], rows: [[42n]] }]);
  expect((await tab.call(twice)).error.message).toContain('no value for n');
});

test('an error leads to its line within a statement', async () => {
  expect((await (await open()).run('SELECT 1;\nSELECT\n  nothing_here')).error.line).toBe(3);
});

test('committing a failed transaction says that it was rolled back', async () => {
  const tab = await open();
  await tab.transaction('begin', 'repeatable read');
  expect(await tab.rows('SHOW transaction_isolation')).toEqual([['repeatable read']]);
  await tab.run('DELETE FROM accounts; SELECT 1 / 0');
  const outcome = await tab.transaction('commit');
  expect(outcome).toMatchObject({ inTransaction: false, error: { rolledBack: true } });
  expect(outcome.said).not.toContain('Committed');
  expect(await tab.balances()).toEqual([100, 50]);
});

test('a plan changes nothing, and a read-only connection refuses writes', async () => {
  const tab = await open({ readOnly: true });
  expect(await tab.plan('DELETE FROM accounts')).toMatchObject([
    { children: [{ operation: expect.stringContaining('Delete') }] },
  ]);
  expect((await tab.run('DELETE FROM accounts')).error.message).toMatch(/read-only/);
  expect(await tab.balances()).toEqual([100, 50]);
});

test('a server that stops in mid-commit leaves the outcome unknown, and the tab connects again', async () => {
  const tab = await open();
  await tab.run(`CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(60); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER stall AFTER DELETE ON accounts INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION stall();
    BEGIN; DELETE FROM accounts WHERE id = 1`);
  const committing = tab.transaction('commit');
  await expect
    .poll(() => server.sql("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"), { timeout: 20_000 })
    .toHaveLength(1);
  await server.stop();
  const outcome = await committing;
  expect(outcome).toMatchObject({ inTransaction: false, error: { kind: 'connectionLost' } });
  expect(outcome.said).toContain('unknown');
  expect(outcome.said).not.toContain('rolled back');
  await server.start();
  expect(await tab.balances()).toEqual([100, 50]);
});

test('a server that stops in mid-read leaves the rows so far, and the tab connects again', async () => {
  const tab = await open();
  let stopping;
  const watch = ({ results }) => results[0]?.count > 0 && (stopping ??= server.stop());
  const { error, results } = await tab.run('SELECT generate_series(1, 1000000000)', { watch });
  await stopping;
  expect(error.kind).toBe('connectionLost');
  expect(results[0]).toMatchObject({ state: 'partial', rows: expect.arrayContaining([[1n]]) });
  expect((await tab.run('SELECT 1')).error.message).toContain(String(server.port));
  await server.start();
  expect(await tab.balances()).toEqual([100, 50]);
});

test('cancel ends an endless count, and keeps the session', async () => {
  const tab = await open();
  await tab.run('CREATE TEMP TABLE kept AS SELECT 1');
  const running = tab.run(`${counting()} SELECT count(*) FROM n`);
  const isActive = "SELECT 1 FROM pg_stat_activity WHERE state = 'active' AND query LIKE 'WITH RECURSIVE%'";
  await expect.poll(() => server.sql(isActive), { timeout: 20_000 }).toHaveLength(1);
  await tab.cancel();
  expect((await running).error.kind).toBe('cancelled');
  expect(await tab.rows('SELECT * FROM kept')).toEqual([[1n]]);
});
