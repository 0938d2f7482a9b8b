import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { splitStatements } from '../../shared/sql/statements';
import { syntax } from '../../main/data/providers/postgres/sql/syntax';
import { formatSql } from '../../renderer/features/query/editor/format';
import { openTab } from '../query/tab';
import { projectFolder, scratchFolder } from '../support/files';
import { DEBIAN, startPostgres } from '../support/postgres';
import { describeWith, throughPooler } from '../support/postgres-versions';

const run = promisify(execFile);
const folder = scratchFolder();
const env = { ...process.env, ROWGLASS_HOME: folder };
const load = (url, path) =>
  run(process.execPath, [join(projectFolder, 'dist/rowglass.js'), 'query', url, '--file', path], { env });

const SOURCE = String.raw`CREATE SCHEMA "My shop"; CREATE TYPE mood AS ENUM ('ok');
  CREATE TABLE "My shop"."a;b" (id serial PRIMARY KEY, note text, picture bytea, mood mood, doc jsonb);
  CREATE TABLE empty (id integer REFERENCES "My shop"."a;b");
  CREATE FUNCTION later() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM public.empty WHERE id > @ -1';
  CREATE VIEW v AS SELECT doc ? 'a' AS has, doc ? note AS has_note, @ id AS absolute FROM "My shop"."a;b";
  INSERT INTO "My shop"."a;b" (note, picture, mood, doc) VALUES (E'it''s; \\. \t\n\\.\n $$ /* 水 @x ?', '\x00ff', 'ok', '{"a": 1}'),
    ('', NULL, NULL, NULL), ('DELETE FROM t; {CALL x}', '', NULL, '[]');
  INSERT INTO "My shop"."a;b" (note) SELECT repeat('x', 100) FROM generate_series(1, 6000);
  SELECT lo_from_bytea(0, 'large')`;

describeWith({ version: 15 }, 'the output of pg_dump', async () => {
  const server = await startPostgres({ version: 15 });
  afterAll(() => server.close());
  let count = 0;
  async function dump(url, ...options) {
    const path = join(folder, `${++count}.sql`);
    await run(join(DEBIAN.programs, 'pg_dump'), [...options, `--file=${path}`, url]);
    return path;
  }
  // The key of \restrict is new each time.
  const contentOf = async (url) => readFileSync(await dump(url), 'latin1').replace(/^\\(un)?restrict .*/gm, '');
  const source = await server.createDatabase(SOURCE, "o'd shop");
  const [path, content] = [await dump(source), await contentOf(source)];

  test('loads on the command line', async () => {
    const url = await server.createDatabase();
    expect((await load(url, path)).stderr).toContain('6,003 rows affected.');
    expect(await contentOf(url)).toBe(content);
  });

  test('loads in a query tab, which goes on working', async () => {
    const url = await server.createDatabase();
    const tab = await openTab(url);
    const { text } = await tab.app.call('script.read', { path });
    expect(await tab.run(text)).toMatchObject({ error: undefined, changedStructure: true });
    expect(await contentOf(url)).toBe(content);
    expect((await tab.call({ schema: 'public', name: 'later', kind: 'function' })).error).toBeUndefined();
    expect((await tab.run('TABLE empty')).said).toMatch(/RESET search_path/);
    expect(await tab.rows('RESET search_path; SELECT count(*) FROM empty')).toEqual([[0n]]);
  });

  test('with --create, makes its database and moves into it', async () => {
    await load(server.url(), await dump(source, '--create', '--clean'));
    expect(await contentOf(source)).toBe(content);
  });

  test.each(['LATIN1', 'WIN1251', 'SQL_ASCII'])('of a database in %s keeps every byte', async (encoding) => {
    const [from, to] = [`${encoding}_from`, `${encoding}_to`];
    for (const name of [from, to])
      await server.sql(`CREATE DATABASE "${name}" TEMPLATE template0 ENCODING '${encoding}' LOCALE 'C'`);
    await server.sql(String.raw`CREATE TABLE t AS SELECT E'caf\351 \303\251'::text`, server.url(from));
    await load(server.url(to), await dump(server.url(from)));
    expect(await contentOf(server.url(to))).toBe(await contentOf(server.url(from)));
  });

  throughPooler(server, (pooled) => {
    test('loads, and leaves its settings to nobody', async () => {
      const url = await server.createDatabase();
      await load(pooled(url), path);
      expect(await contentOf(url)).toBe(content);
      const settings = "SELECT current_setting('search_path'), current_setting('row_security')";
      expect(await server.sql(settings, pooled(url))).toEqual([['"$user", public', 'on']]);
    });
  });
});

const server = await startPostgres();
afterAll(() => server.close());
const fresh = async () => openTab(await server.createDatabase('CREATE TABLE t (id integer, note text)'));

test('what only psql can run is refused before anything has run, with the way on', async () => {
  const tab = await fresh();
  for (const [line, advice] of [
    ['\\i other.sql', /\\i is a command of psql.*Run that file by itself/],
    ["\\copy t from 'a.csv'", /Import or export/],
    ['\\set ON_ERROR_STOP on', /stops at its first error/],
    ['SELECT 1 AS one \\gset', /End the statement with a semicolon/],
    ['\\c shop ada', /another server or user/],
    ['\\echo a \\! ls', /with psql/],
    ['COPY t FROM stdin;\n1\tcut sh', /cut short/],
    ['COPY t FROM stdin; SELECT 1;\n1\ta\n\\.', /on the lines after/],
  ]) {
    const { error } = await tab.run(`INSERT INTO t VALUES (1);\n${line}\n`);
    expect(error, line).toMatchObject({ message: expect.stringMatching(advice), line: 2 });
  }
  expect(await tab.rows('TABLE t')).toEqual([]);
});

test('a bad row of a COPY is found by its line, and the tab goes on', async () => {
  const tab = await fresh();
  const { error } = await tab.run('SELECT 1;\r\nCOPY t (id)\r\nFROM stdin; -- rows\r\n1\r\ntwo\r\n\\.\r\n');
  expect(error).toMatchObject({ code: '22P02', line: 5 });
  expect((await tab.run('COPY absent FROM stdin;\n1\n\\.')).error.code).toBe('42P01');
  expect(await tab.rows('COPY t FROM STDIN (FORMAT csv);\r\n1,"a;b"\r\n\\.\r\nTABLE t')).toEqual([[1n, 'a;b']]);
});

test('after a \\connect that fails, nothing runs in the database that it meant to leave', async () => {
  const tab = await fresh();
  const { said } = await tab.run('\\c absent\nINSERT INTO t VALUES (1)', { continueOnError: true });
  expect(said).toMatch(/"absent" does not exist/);
  expect(said).not.toMatch(/unknown whether/);
  expect((await tab.run('BEGIN;\n\\c postgres')).said).toMatch(/Commit or roll back first/);
  expect(await tab.rows('ROLLBACK; TABLE t')).toEqual([]);
});

test("a COPY's rows are never read as SQL, and never formatted", () => {
  const line = fc.string({ unit: fc.constantFrom(...'\'"$;\\.-/*@?\t a') }).filter((text) => text !== '\\.');
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const copy = `COPY t FROM stdin;\n${lines.map((text) => `${text}\n`).join('')}\\.`;
      const script = `\\restrict a'b\n${copy}\nSELECT 1`;
      expect([...splitStatements(script, syntax)].map(({ text }) => text)).toEqual([
        "\\restrict a'b",
        copy,
        'SELECT 1',
      ]);
      expect(formatSql(script, syntax)).toContain(copy);
    }),
  );
});
