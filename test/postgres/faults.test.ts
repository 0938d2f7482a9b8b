import { afterAll, expect, test } from 'vitest';
import { backEnd } from '../support/back-end';
import { startPostgres } from '../support/postgres';
import { connect } from './session';

const server = await startPostgres();
afterAll(() => server.close());
const url = await server.createDatabase(`
  CREATE TABLE t (id integer PRIMARY KEY); INSERT INTO t VALUES (1);
  CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(600); RETURN NULL; END';
  CREATE CONSTRAINT TRIGGER slow_commit AFTER INSERT ON t INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION linger();`);

const sleepers = async () => (await server.sql("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).length;
const untilSleepers = (count) => expect.poll(sleepers, { timeout: 30_000 }).toBe(count);

test.each(['fast', 'immediate'])('a %s stop in mid-read is an error, never the end of the rows', async (mode) => {
  const { connection, scalar } = await connect(url, { isolated: true });
  const reader = await connection.createCommand('SELECT generate_series(1, 9e18::bigint)').executeReader();
  expect(await reader.read()).toBe(true);
  const stopping = server.stop(mode);
  const readOn = async () => {
    while (await reader.read());
  };
  await expect(readOn()).rejects.toMatchObject({ kind: 'connectionLost', message: expect.stringMatching(/was lost/) });
  await stopping;
  await reader.close();
  expect(connection.state).toBe('broken');
  await expect(connection.open()).rejects.toThrow(/Cannot connect to 127.0.0.1.*running there/);
  await server.start();
  await connection.open();
  expect(await scalar('SELECT count(*) FROM t')).toBe(1n);
});

test('a stop in mid-commit says that the outcome is unknown', async () => {
  const { connection, rows } = await connect(url, { isolated: true });
  const transaction = await connection.beginTransaction();
  await rows('INSERT INTO t VALUES (2)');
  const outcome = transaction.commit().catch((error) => error);
  await untilSleepers(1);
  await server.stop();
  expect((await outcome).message).toMatch(/outcome is unknown/);
  expect((await outcome).rolledBack).toBeUndefined();
  await server.start();
  expect(await server.sql('TABLE t', url)).toEqual([[1]]);
});

test('an idle session that the server ends reports its lost transaction', async () => {
  const { connection, scalar } = await connect(url);
  const backEnd = await scalar('BEGIN; DELETE FROM t; SELECT pg_backend_pid()');
  await server.sql(`SELECT pg_terminate_backend(${backEnd}, 30000)`);
  await expect(scalar('SELECT 1')).rejects.toMatchObject({ kind: 'connectionLost', rolledBack: true });
  expect([connection.inTransaction, await server.sql('TABLE t', url)]).toEqual([false, [[1]]]);
});

test('browsing goes on after a restart', async () => {
  const { call, open } = backEnd();
  const query = { source: (await open(url)).source('t') };
  expect(await call('rows.count', { query })).toBe(1);
  await server.stop();
  await expect(call('rows.count', { query })).rejects.toThrow(/Cannot connect/);
  await server.start();
  expect(await call('rows.count', { query })).toBe(1);
});

test('closing a connection ends its statement on the server', async () => {
  const { connection, scalar } = await connect(url, { isolated: true });
  const outcome = scalar('SELECT pg_sleep(600)').catch((error) => error);
  await untilSleepers(1);
  await connection.close();
  expect((await outcome).kind).toBe('cancelled');
  await untilSleepers(0);
});

test('a server without TLS is refused where the string requires it', async () => {
  await expect(connect(`${url}?sslmode=require`)).rejects.toThrow(/does not support SSL.*SSL Mode=Prefer/);
});
