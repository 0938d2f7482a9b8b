import { expect, test } from 'vitest';
import { resolveTarget } from '../../main/data/providers/registry';
import { onEachVersion, throughPooler } from '../support/postgres-versions';
import { connect } from './session';

const SCHEMA = `CREATE SCHEMA "Shop"; CREATE TABLE "Shop".t (id integer); INSERT INTO "Shop".t VALUES (1);
  CREATE TABLE public.t (id integer); CREATE ROLE clerk;
  CREATE PROCEDURE "Shop".twice(fails boolean) LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO t VALUES (2); COMMIT; INSERT INTO t VALUES (3 / (NOT fails)::integer); END';
  ALTER DATABASE shop SET DateStyle = German; ALTER DATABASE shop SET extra_float_digits = 0`;
const SETTINGS = `SELECT pg_backend_pid(), current_user, json_object_agg(name, setting)
  FROM pg_settings WHERE name NOT LIKE 'plpgsql%'`;
const VALUES = "SELECT DATE '2025-01-31', 0.1::float8 + 0.2, min(id) FROM t";
const EXACT = [['2025-01-31', 0.30000000000000004, 1n]];

onEachVersion(async (server) => {
  const direct = await server.createDatabase(SCHEMA, 'shop');
  const withPath = (url) => `${url}?search_path="Shop",public&timezone=Asia/Kathmandu`;

  test('a reset brings back the settings of the connection, not those of the server', async () => {
    const { rows } = await connect(withPath(direct));
    for (const reset of ['RESET ALL', 'DISCARD ALL', 'RESET search_path', 'SET extra_float_digits = -3'])
      expect(await rows(`${reset}; ${VALUES}`), reset).toEqual(EXACT);
  });

  throughPooler(server, async (pooled) => {
    const url = withPath(pooled(direct));
    // The pool has one session, so the other client gets the one that we have used.
    const seenByOthers = () => server.sql(SETTINGS, `${pooled(direct)}?application_name=other`);
    const untouched = await seenByOthers();

    test.each([
      ['a query tab', {}],
      ['a read-only connection', { readOnly: true }],
      ['browsing', { browsing: true }],
    ])('the settings of %s hold for its statements and reach no other client', async (_name, options) => {
      const { rows, scalar } = await connect({ ...resolveTarget(url), ...options });
      expect(await seenByOthers()).toEqual(untouched);
      for (const script of [VALUES, `BEGIN; SELECT 1; ${VALUES}; COMMIT`, `BEGIN; COMMIT AND CHAIN; ${VALUES}; END`]) {
        expect(await rows(script)).toEqual(EXACT);
        expect(await seenByOthers()).toEqual(untouched);
      }
      await expect(rows('SELECT 1/0')).rejects.toMatchObject({ code: '22012' });
      expect(await seenByOthers()).toEqual(untouched);
      expect(await scalar('SHOW timezone')).toBe('Asia/Kathmandu');
      expect(await scalar('SHOW synchronize_seqscans')).toBe('browsing' in options ? 'off' : 'on');
    });

    test("a script's own settings last for its connection, and reach no other client", async () => {
      const { rows, scalar } = await connect(url);
      await rows("SET statement_timeout = '9s'; SET search_path TO public; SET DateStyle = 'SQL, MDY'; SET ROLE clerk");
      await rows("BEGIN; SET statement_timeout = '8s'; ROLLBACK; BEGIN; SET SESSION my.flag = 'up'; COMMIT");
      const own =
        "SELECT current_setting('statement_timeout'), current_setting('my.flag'), current_user, '1/2/2025'::date";
      expect(await rows(own)).toEqual([['9s', 'up', 'clerk', '2025-01-02']]);
      expect(await scalar('SHOW search_path')).toBe('public');
      expect(await seenByOthers()).toEqual(untouched);
      expect(await rows(`RESET ROLE; RESET search_path; ${VALUES}`)).toEqual(EXACT);
    });

    test('what cannot run in a transaction still runs, under our settings, and leaves none behind', async () => {
      const { rows, scalar } = await connect(url);
      await rows('CREATE INDEX CONCURRENTLY by_id ON t (id); VACUUM t; CALL twice(false)');
      expect(await seenByOthers()).toEqual(untouched);
      await expect(rows('CALL twice(true)')).rejects.toMatchObject({ code: '22012' });
      expect(await seenByOthers()).toEqual(untouched);
      expect(await scalar("SELECT schemaname FROM pg_indexes WHERE indexname = 'by_id'")).toBe('Shop');
      expect(await scalar('SELECT array_agg(id ORDER BY id) FROM "Shop".t')).toBe('{1,2,2,3}');
    });

    test('a cancel stops the statement and leaves no transaction open', async () => {
      const { connection, rows } = await connect(url);
      const command = connection.createCommand('SELECT pg_sleep(600)');
      command.timeout = 0.1;
      await expect(command.executeScalar()).rejects.toMatchObject({ kind: 'timedOut' });
      expect([connection.inTransaction, await rows(VALUES)]).toEqual([false, EXACT]);
    });
  });
});
