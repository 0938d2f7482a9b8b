import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lineOf, splitBatches } from '../../shared/sql/batches';
import { currentStatement } from '../../shared/sql/current-statement';
import { effectsOf, unfilteredChanges } from '../../shared/sql/effects';
import { findParameters, markedBatches } from '../../shared/sql/parameters';
import { hideSecrets } from '../../shared/sql/secrets';
import { lineAt } from '../../shared/sql/tokens';
import { syntax as postgres } from '../../main/data/providers/postgres/sql/syntax';
import { syntax as sqlite } from '../../main/data/providers/sqlite/sql/syntax';
import { syntax as tsql } from '../../main/data/providers/sqlserver/sql/syntax';

const texts = (sql, syntax) => [...splitBatches(sql, syntax)].map((batch) => batch.text.trim());
const names = (sql, syntax) => findParameters(sql, syntax).map(({ name }) => name);

const fragment = fc.constantFrom(
  ...[
    "'",
    '"',
    '[',
    ']',
    '--',
    '/*',
    '*/',
    ';',
    '\n',
    '\r\n',
    '\r',
    ' ',
    '(',
    ')',
    '{',
    '}',
    '?',
    '@a',
    '=',
    ',',
    '$$',
    '1',
  ],
  ...['GO', '\nGO\n', 'SELECT ', 'UPDATE ', 'CALL ', 'EXEC ', 'DECLARE ', 'BEGIN ', 'END ', 'SHAPE ', 'password ', 'é'],
);
const noise = fc.array(fragment, { maxLength: 40 }).map((parts) => parts.join(''));
const anySyntax = fc.constantFrom(sqlite, tsql, postgres);

describe('batches', () => {
  test.each([
    ['SELECT 1\ngo\nSELECT 2', ['SELECT 1', 'SELECT 2']],
    ['SELECT 1\r\n  GO -- next\r\nSELECT 2\r\nGO', ['SELECT 1', 'SELECT 2']],
    ["SELECT '\nGO\n'", ["SELECT '\nGO\n'"]],
    ['/* /*\nGO\n*/\nGO\n*/ SELECT 1', ['/* /*\nGO\n*/\nGO\n*/ SELECT 1']],
    ['SELECT 1 AS go\nGOTO done\ngo_on:', ['SELECT 1 AS go\nGOTO done\ngo_on:']],
    ['SELECT 1; SELECT 2\nGO\n-- nothing\nGO', ['SELECT 1; SELECT 2']],
  ])('T-SQL %j', (sql, expected) => expect(texts(sql, tsql)).toEqual(expected));

  test('GO takes a count', () => {
    expect([...splitBatches('a\nGO 2\nb\nGO', tsql)].map(({ repeat }) => repeat)).toEqual([2, 1]);
  });

  test("a trigger's body and a SHAPE command stay whole", () => {
    const trigger = 'CREATE TRIGGER t AFTER INSERT ON a BEGIN UPDATE b SET c = 1; DELETE FROM d; END';
    const shape = 'SHAPE {SELECT * FROM a;} APPEND ({SELECT * FROM b} RELATE id TO id)';
    expect(texts(`${trigger}; ${shape}; SELECT ';'`, sqlite)).toEqual([trigger, shape, "SELECT ';'"]);
  });

  test('any text gives batches in order, on their own lines', () => {
    const holds = (sql, syntax) => {
      let end = 0;
      for (const batch of splitBatches(sql, syntax, 10)) {
        expect(batch.start).toBeGreaterThanOrEqual(end);
        expect(batch.text).toBe(sql.slice(batch.start, (end = batch.end)));
        expect(lineOf(batch)).toBe(lineAt(sql, batch.tokens[0].start) + 9);
      }
    };
    fc.assert(fc.property(noise, anySyntax, holds));
  });

  test('whatever a string holds, it neither splits a script nor has parameters', () => {
    const holds = (contents, syntax) => {
      const statements = contents.map((content) => `SELECT '${content.replaceAll("'", "''")}'`);
      const script = statements.join(syntax.batchSeparator ? '\nGO\n' : ';');
      expect(texts(script, syntax)).toEqual(statements);
      expect(names(script, syntax)).toEqual([]);
    };
    fc.assert(fc.property(fc.array(noise), anySyntax, holds));
  });

  test('no text makes an analysis fail', () => {
    const holds = (sql, syntax, cursor) => {
      for (const batch of markedBatches(sql, syntax)) effectsOf(batch, syntax);
      unfilteredChanges(sql, syntax);
      hideSecrets(sql, syntax);
      expect(currentStatement(sql, cursor, syntax)?.end ?? 0).toBeLessThanOrEqual(sql.length);
    };
    fc.assert(fc.property(noise, anySyntax, fc.nat(100), holds));
  });
});

describe('parameters', () => {
  test.each([
    [sqlite, "SELECT :a, $b, @A, '@c' -- @d\n, ?; SELECT ?", [':a', '$b', '?1', '?2']],
    [
      tsql,
      'DECLARE @a int = @p, @b decimal(9, 2), @t TABLE (x int, y int) SELECT @a, @b, @c, @@ROWCOUNT FROM @t',
      ['@p', '@c'],
    ],
    [tsql, 'DECLARE @a int\nGO\nSELECT @a', ['@a']],
    [tsql, 'CREATE OR ALTER PROCEDURE p @a int AS SELECT @a', []],
    [tsql, 'EXEC p @name = @value, @other = 1 SELECT 1 WHERE @x = 1', ['@value', '@x']],
    [tsql, 'p @name = @value', ['@value']],
    [postgres, 'SELECT a::text, @b, $$ @c $$; PREPARE p AS SELECT $1', ['@b']],
    [tsql, 'SHAPE {SELECT * FROM a WHERE @x = 1} APPEND ({SELECT ?} RELATE x TO y)', ['@x', '?1']],
  ])('are found, case %#', (syntax, sql, expected) => expect(names(sql, syntax)).toEqual(expected));

  test('have roles in a call', () => {
    const roles = findParameters('{? = CALL dbo.p(?, ? OUTPUT)}', tsql).map(({ role }) => role);
    expect(roles).toEqual(['returnValue', 'argument', 'output']);
  });

  test.each([
    [tsql, '{call [a b].p}', 'EXEC [a b].p'],
    [tsql, "{? = CALL p(?, '}')}", "EXEC ? = p ?, '}'"],
    [postgres, '{CALL p(?)}', 'CALL p(?)'],
    [postgres, '{? = CALL f(?)}', 'SELECT * FROM f(?)'],
  ])('call escapes are spelled out, case %#', (syntax, sql, expected) => {
    expect([...markedBatches(sql, syntax)][0].text.trim()).toBe(expected);
  });
});

test.each([
  ['UPDATE t SET a = 1', 1],
  ['UPDATE t SET a = (SELECT b FROM u WHERE c = 1) -- WHERE', 1],
  ['DELETE FROM t\nSELECT * FROM t WHERE a = 1', 1],
  ['SET NOCOUNT ON UPDATE t SET a = 1 DELETE t', 2],
  ['WITH c AS (SELECT 1 WHERE 1 = 1) DELETE FROM t', 1],
  ['UPDATE t SET a = CASE WHEN b = 1 THEN 2 ELSE 3 END WHERE c = 1', 0],
  ['CREATE TABLE t (a int REFERENCES u ON DELETE CASCADE ON UPDATE SET NULL)', 0],
  ['CREATE PROCEDURE p AS DELETE FROM t', 0],
  ['MERGE t USING u ON a = b WHEN MATCHED THEN UPDATE SET c = 1; GRANT SELECT, UPDATE ON t TO x', 0],
  ['INSERT INTO t VALUES (1) ON CONFLICT (a) DO UPDATE SET b = 1; SELECT 1 FOR UPDATE; UPDATE STATISTICS t', 0],
])('%j has %i changes without WHERE', (sql, count) => expect(unfilteredChanges(sql, tsql)).toHaveLength(count));

test.each([
  ["SELECT 'DELETE', [update] FROM t -- DROP", undefined],
  ['SELECT * INTO #t FROM t INSERT INTO #t VALUES (1) DROP TABLE #t', undefined],
  ['SELECT * INTO copy FROM t', 'INTO'],
  ['WITH c AS (SELECT 1 a) delete FROM t', 'delete'],
  ['SELECT 1DELETE FROM t', '1DELETE'],
  ['DROP TABLE #t, t', 'DROP'],
  ['EXEC @name', 'EXEC'],
  ['purge_orders 1', 'purge_orders'],
  ['SELECT NEXT VALUE FOR s', 'NEXT'],
])('the first write of %j is %s', (sql, word) =>
  expect(effectsOf([...splitBatches(sql, tsql)][0], tsql).write?.text).toBe(word),
);

test.each([
  [sqlite, 'SELECT 1; ‸\nSELECT 2', 'SELECT 1'],
  [sqlite, 'SELECT 1;\n‸\nSELECT 2;', 'SELECT 2'],
  [tsql, 'SELECT 1\nUPDATE t‸\nSET a = 1\n\nWHERE b = 2\nSELECT 3', 'UPDATE t\nSET a = 1\n\nWHERE b = 2'],
  [tsql, 'INSERT INTO t\nSELECT 1\nUNION ALL\nSELECT 2‸\nSELECT 3', 'INSERT INTO t\nSELECT 1\nUNION ALL\nSELECT 2'],
  [
    tsql,
    'IF a = 1\n  DELETE t‸;\nELSE BEGIN PRINT 1; PRINT 2 END\nSELECT 3',
    'IF a = 1\n  DELETE t;\nELSE BEGIN PRINT 1; PRINT 2 END',
  ],
  [tsql, 'SELECT 1;\nWITH c AS (SELECT 1 a)\nSELECT‸ * FROM c', 'WITH c AS (SELECT 1 a)\nSELECT * FROM c'],
])('the current statement, case %#', (syntax, marked, expected) => {
  const sql = marked.replace('‸', '');
  const { start, end } = currentStatement(sql, marked.indexOf('‸'), syntax);
  expect(sql.slice(start, end)).toBe(expected);
});

describe('secrets', () => {
  test.each([
    [tsql, "CREATE LOGIN a WITH PASSWORD = N'hunter2'"],
    [tsql, "DECLARE @p sysname = 'hunter2'; EXEC sp_addlogin 'a', @p"],
    [tsql, "EXEC ('ALTER LOGIN a WITH PASSWORD = ''hunter2''')"],
    [tsql, "SELECT * FROM OPENROWSET('x', 'Server=s;Pwd=hunter2', 'q')"],
    [tsql, "SELECT 1 -- ALTER LOGIN a WITH PASSWORD = 'hunter2'"],
    [postgres, 'ALTER ROLE a PASSWORD $$hunter2$$'],
    [postgres, "DO $$ BEGIN CREATE ROLE a PASSWORD 'hunter2'; END $$"],
    [postgres, "SELECT dblink_connect('postgresql://a:hunter2@host/db')"],
    [sqlite, 'PRAGMA key = "hunter2"'],
    [sqlite, "INSERT INTO users (name, password) VALUES ('a', 'hunter2')"],
  ])('are hidden, case %#', (syntax, sql) => expect(hideSecrets(sql, syntax)).not.toContain('hunter2'));

  test('other statements keep their strings', () => {
    const other = "CREATE TABLE t (a TEXT PRIMARY KEY DEFAULT 'x');\n";
    expect(hideSecrets(`${other}ALTER ROLE a PASSWORD 'b'`, postgres)).toBe(`${other}ALTER ROLE a PASSWORD '********'`);
  });
});
