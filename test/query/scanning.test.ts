import { expect, test } from 'vitest';
import { splitBatches } from '../../shared/sql/batches';
import { effectsOf } from '../../shared/sql/effects';
import { findParameters } from '../../shared/sql/parameters';
import { hideSecrets } from '../../shared/sql/secrets';
import { MOST_TOKENS } from '../../shared/sql/statements';
import { syntax as sqlite } from '../../main/data/providers/sqlite/sql/syntax';
import { standardSyntax, standardWords } from '../../main/data/seam/standard-syntax';

const texts = (sql, syntax) => [...splitBatches(sql, syntax)].map((batch) => batch.text);

const withDelimiters = {
  ...standardSyntax,
  nameQuotes: '`',
  stringQuotes: `'"`,
  backslashStrings: true,
  hashComments: true,
  delimiterCommand: 'DELIMITER',
  bodies: { objects: ['PROCEDURE'], opener: 'BEGIN', nest: true },
  words: { ...standardWords, objectModifiers: ['DEFINER'] },
};

const withBlocks = {
  ...standardSyntax,
  bracketedStrings: true,
  blocks: { starts: ['DECLARE', 'BEGIN'], objects: ['PACKAGE'], terminator: '/' },
};

test('a syntax can have backslash strings and # comments', () => {
  const first = String.raw`SELECT 'a\';', "b\\"`;
  expect(texts(`${first}; # it's; all\nSELECT 2`, withDelimiters)).toEqual([first, 'SELECT 2']);
});

test('a script can choose its delimiter', () => {
  const script = "DELIMITER $$\nA; B '$$' END$$ C $$\ndelimiter ;;\nD; E;;\nDELIMITER ;\nF; SELECT delimiter FROM t";
  expect(texts(script, withDelimiters)).toEqual(["A; B '$$' END", 'C', 'D; E', 'F', 'SELECT delimiter FROM t']);
});

test("a routine's body can hold blocks of its own", () => {
  const routine = `CREATE DEFINER=ada@localhost PROCEDURE p() BEGIN
    IF a THEN SET b = CASE WHEN c THEN 1 END; END IF;
    inner_part: BEGIN BEGIN END; SELECT 1; END inner_part;
  END`;
  expect(texts(`${routine}; BEGIN; SELECT 2`, withDelimiters)).toEqual([routine, 'BEGIN', 'SELECT 2']);
});

test('a block runs to its terminator, and keeps its last semicolon', () => {
  const block = "DECLARE a INT;\nBEGIN a := 4\n/ 2; b := q'[it's\n/\n]'; END;";
  const definition = 'CREATE OR REPLACE PACKAGE p AS a INT; END;';
  const script = `${block}\n/\nSELECT 1;\n/\n${definition}\n /`;
  expect(texts(script, withBlocks)).toEqual([block, 'SELECT 1', definition]);
});

test('a long list of rows keeps few tokens, and loses none that matters', () => {
  const rows = "(1, -2.5, 'hunter2', NULL, X'00'), ".repeat(50_000);
  const sql = `INSERT INTO t (password) VALUES ${rows} (@a), ${rows} (0) RETURNING (1)`;
  const [batch] = splitBatches(sql, sqlite);
  expect(batch.text === sql).toBe(true);
  expect(batch.tokens.length).toBeLessThan(11_000);
  expect(effectsOf(batch, sqlite).countsRows).toBe(true);
  expect(findParameters(sql, sqlite).map(({ name }) => name)).toEqual(['@a']);
  expect(hideSecrets(sql.slice(0, 100_000), sqlite).slice(0, 90_000).includes('hunter2')).toBe(false);
});

test('any other statement past the limit is refused', () => {
  expect(() => texts(`SELECT 1${'+1'.repeat(MOST_TOKENS / 2)}`, sqlite)).toThrow(/5,000,000 words.*Divide it/);
});
