import { expect, test } from 'vitest';
import { onEachVersion, throughPooler } from '../support/postgres-versions';
import { connect } from './session';

const SCHEMA = `CREATE TABLE t (id integer PRIMARY KEY); INSERT INTO t VALUES (1), (2);
  CREATE PROCEDURE commit_first() LANGUAGE plpgsql AS 'BEGIN COMMIT; DELETE FROM t; END';
  CREATE PROCEDURE count_rows(INOUT n bigint) LANGUAGE sql AS 'SELECT count(*) FROM t';
  CREATE FUNCTION reset_first() RETURNS integer LANGUAGE plpgsql
    AS 'BEGIN RESET transaction_read_only; DELETE FROM t; RETURN 1; END'`;

const WRITES = [
  'DELETE FROM t',
  'WITH gone AS (DELETE FROM t RETURNING 1) SELECT * FROM gone',
  'EXPLAIN ANALYZE DELETE FROM t',
  'CALL commit_first()',
  'DO $$ BEGIN COMMIT; DELETE FROM t; END $$',
  'DO $$ BEGIN ROLLBACK; SET TRANSACTION READ WRITE; DELETE FROM t; END $$',
  'DO $$ BEGIN SET default_transaction_read_only = off; COMMIT; DELETE FROM t; END $$',
  'DO $$ BEGIN SET transaction_read_only = off; DELETE FROM t; END $$',
  "DO $$ BEGIN PERFORM set_config('transaction_read_only', NULL, true); DELETE FROM t; END $$",
  'SELECT reset_first()',
  'BEGIN; SELECT reset_first(); COMMIT',
  'SET default_transaction_read_only = off; DELETE FROM t',
  "SELECT set_config('default_transaction_read_only', 'off', false); DELETE FROM t",
  'SET SESSION CHARACTERISTICS AS TRANSACTION READ WRITE; DELETE FROM t',
  'BEGIN READ WRITE; DELETE FROM t; COMMIT',
  'BEGIN; SET TRANSACTION READ WRITE; DELETE FROM t; COMMIT',
  'BEGIN; RESET transaction_read_only; DELETE FROM t; COMMIT',
  'BEGIN READ WRITE; COMMIT AND CHAIN; DELETE FROM t; COMMIT',
  'BEGIN READ WRITE; SAVEPOINT s; ROLLBACK TO s; DELETE FROM t; COMMIT',
  'RESET ALL; TRUNCATE t',
  'DISCARD ALL; DELETE FROM t',
  'SELECT lo_create(0)',
  'CREATE DATABASE another',
  "ALTER SYSTEM SET work_mem = '1MB'",
];

onEachVersion(async (server) => {
  const url = await server.createDatabase(SCHEMA);
  const stored = () =>
    server.sql('SELECT count(*)::integer, (SELECT count(*)::integer FROM pg_largeobject_metadata) FROM t', url);

  function define(target) {
    test('every way out of read-only is refused', async () => {
      const { connection, rows } = await connect(target, { readOnly: true });
      for (const text of WRITES) {
        await expect(rows(text), text).rejects.toMatchObject({ kind: 'engine' });
        if (connection.inTransaction) await rows('COMMIT').catch(() => undefined);
        expect(await stored(), text).toEqual([[2, 0]]);
      }
    });

    test('a procedure that commits is refused with the reason, also when it is called by name', async () => {
      const { connection } = await connect(target, { readOnly: true });
      const command = connection.createCommand('commit_first');
      command.type = 'storedProcedure';
      await expect(command.executeNonQuery()).rejects.toThrow(/connect with read-only off/);
      expect([connection.inTransaction, await stored()]).toEqual([false, [[2, 0]]]);
    });

    test('reading, settings and transactions still work', async () => {
      const { connection, scalar } = await connect(target, { readOnly: true });
      expect(await scalar('CALL count_rows(NULL)')).toBe(2n);
      expect(await scalar("SET work_mem = '5MB'; SHOW work_mem")).toBe('5MB');
      await expect(scalar('SELECT 1/0')).rejects.toMatchObject({ code: '22012' });
      expect(connection.inTransaction).toBe(false);
      const script = 'BEGIN; SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; SHOW transaction_isolation; COMMIT';
      expect(await scalar(script)).toBe('serializable');
    });
  }

  define(url);
  throughPooler(server, (pooled) => define(pooled(url)));
});
