import { expect, test } from 'vitest';
import { backEnd } from '../support/back-end';
import { onEachVersion, throughPooler } from '../support/postgres-versions';
import { connect } from './session';

const LATIN1 = 'caf\uDCE9';

onEachVersion(async (server) => {
  await server.sql("CREATE DATABASE old TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE 'C'");
  const url = server.url('old');
  await server.sql(
    String.raw`CREATE TABLE t (name text PRIMARY KEY); INSERT INTO t VALUES (E'caf\351'), (E'\346\260\264');
      DO $$ BEGIN EXECUTE format('CREATE TABLE %I (%1$I integer)', E'caf\351'); END $$`,
    url,
  );

  function define(target) {
    test('text that is not UTF-8 is read, and goes back as the same bytes', async () => {
      const { rows } = await connect(target);
      expect(await rows("SET client_encoding = 'UTF8'; TABLE t")).toEqual([[LATIN1], ['水']]);
      const text = `SELECT encode(name::bytea, 'hex') FROM t WHERE name = @name AND name = '${LATIN1}' AND name = ANY (@list)`;
      expect(await rows(text, ['name', LATIN1], ['list', `{${LATIN1}}`])).toEqual([['636166e9']]);
    });
  }
  define(url);
  throughPooler(server, (pooled) => define(pooled(url)));

  test('such rows and names can be browsed', async () => {
    const { call, open } = backEnd();
    const { handle, source } = await open(url);
    expect((await call('database.objects', { database: handle })).map(({ name }) => name)).toEqual([LATIN1, 't']);
    const count = (name, filters) => call('rows.count', { query: { source: source(name), filters } });
    expect(await count('t', [{ ordinal: 0, operator: 'equals', value: LATIN1 }])).toBe(1);
    expect(await count(LATIN1, [{ ordinal: 0, operator: 'equals', value: 1n }])).toBe(0);
  });

  test('a database in UTF-8 refuses such bytes, and does not store a replacement', async () => {
    const { rows } = await connect(server.url());
    await expect(rows('SELECT @name::text', ['name', LATIN1])).rejects.toThrow(/bytes that are no character/);
  });
});
