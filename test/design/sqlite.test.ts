import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { sqlite } from '../../main/data/providers/sqlite';
import { connect } from '../postgres/session';
import { copyOfRealData, hasRealData, noRealData, sqliteFile } from '../support/files';
import { expectBehaviour, writeAgain } from './rewriting';

const AWKWARD = `
  CREATE TABLE "par""ent (" (
    id integer CONSTRAINT pk PRIMARY KEY AUTOINCREMENT, -- a comment, with CHECK (
    [co de] VARCHAR (9) COLLATE NOCASE CONSTRAINT one UNIQUE ON CONFLICT IGNORE,
    'price' DECIMAL(8, 2) CONSTRAINT usual DEFAULT -1.5e-1 NOT NULL ON CONFLICT REPLACE,
    made DEFAULT (1 + 2), raw DEFAULT x'00ff', blank DEFAULT NULL NULL, strict UNSIGNED BIG INT DEFAULT ',)');
  CREATE TABLE child (
    parent INT REFERENCES "par""ent (" ON UPDATE CASCADE ON DELETE CASCADE NOT NULL DEFERRABLE INITIALLY DEFERRED,
    line INT CHECK (line > 0 -- why
    ), note TEXT, twice INT AS (line * 2) STORED, half REAL GENERATED ALWAYS AS (line / 2.0),
    CONSTRAINT short CHECK (length(note) < 4) PRIMARY KEY (PARENT, line DESC)
    CONSTRAINT noted FOREIGN KEY (NOTE) REFERENCES "par""ent (" ([co de]) MATCH FULL ON DELETE SET NULL ON UPDATE RESTRICT
  ) WITHOUT ROWID, STRICT;
  CREATE UNIQUE INDEX "late (lines)" ON child (note COLLATE RTRIM DESC, line % 2) WHERE line > 10;
  CREATE TABLE backwards (u UNIQUE, id INTEGER PRIMARY KEY DESC ON CONFLICT REPLACE);
  CREATE TABLE numbered (id INTEGER, PRIMARY KEY (id DESC));
  CREATE TRIGGER echo AFTER INSERT ON Backwards BEGIN INSERT INTO numbered VALUES (NULL); END;
  CREATE VIRTUAL TABLE words USING fts5(body, tokenize = 'porter');`;
const PARENT = '"par""ent ("';

/** What SQLite itself says of the tables, without the numbers that it gives to the indexes of keys. */
function pragmas(path) {
  const database = new Database(path, { readonly: true });
  const tables = `(SELECT name, wr, strict FROM pragma_table_list WHERE schema = 'main' AND type <> 'view' AND name NOT LIKE 'sqlite%') t`;
  const facts = [
    `t.*, c.* FROM ${tables}, pragma_table_xinfo(t.name) c`,
    `t.name, k.* FROM ${tables}, pragma_foreign_key_list(t.name) k`,
    `t.name, iif(origin = 'c', i.name, origin), "unique", partial, x.* FROM ${tables}, pragma_index_list(t.name) i, pragma_index_xinfo(i.name) x`,
  ].map((rest) => database.prepare(`SELECT ${rest}`).raw().all().map(String).sort());
  database.close();
  return facts;
}

async function rewritten(path, names) {
  const copyPath = sqliteFile();
  const [source, copy] = [await connect(path), await connect(copyPath)];
  const all = (await sqlite.catalog.objects(source.query)).filter(({ kind }) => kind === 'table');
  const designs = await writeAgain(source.connection, copy.connection, names ?? all);
  expect(pragmas(copyPath)).toEqual(pragmas(path));
  expect(Object.values(designs).flatMap(({ omitted = [] }) => omitted)).toEqual([]);
  return { designs, both: [source.connection, copy.connection] };
}

test('an awkward schema is written again, and behaves the same', async () => {
  const { designs, both } = await rewritten(sqliteFile(AWKWARD), [
    'par"ent (',
    'CHILD',
    'backwards',
    'numbered',
    'words',
  ]);
  expect(designs['par"ent ('].columns.slice(0, 3)).toEqual([
    { name: 'id', type: 'integer', identity: { isAutoincrement: true } },
    { name: 'co de', type: 'VARCHAR (9)', collation: 'NOCASE' },
    {
      name: 'price',
      type: 'DECIMAL(8, 2)',
      default: { name: 'usual', expression: '-1.5e-1' },
      notNull: { onConflict: 'replace' },
    },
  ]);
  expect(designs.child.constraints.map(({ name }) => name).join()).toBe(',,short,,noted');
  await expectBehaviour(both, [
    [`INSERT INTO ${PARENT} ([co de], price) VALUES ('a', NULL), ('b', 1), ('A', 2)`],
    [`SELECT id, price, made, strict FROM ${PARENT}`, '1,-0.15,3,,);2,1,3,,)'],
    ['INSERT INTO child VALUES (1, 0, NULL)', /CHECK constraint failed: line > 0/],
    [`INSERT INTO child VALUES (1, 1, 'long')`, /CHECK constraint failed: short/],
    [`INSERT INTO child VALUES (1, 'x', NULL)`, /cannot store TEXT/],
    [`INSERT INTO child VALUES (1, 1, 'b'), (1, 3, 'b'), (2, 11, 'b')`],
    [`INSERT INTO child VALUES (2, 13, 'b')`, /UNIQUE/],
    ['BEGIN; INSERT INTO child VALUES (9, 1, NULL)'],
    ['COMMIT', /FOREIGN KEY/],
    [`ROLLBACK; DELETE FROM ${PARENT} WHERE id = 2; UPDATE ${PARENT} SET id = 0`],
    ['SELECT * FROM child ORDER BY line', '0,1,,2,0.5;0,3,,6,1.5'],
    [`INSERT INTO ${PARENT} DEFAULT VALUES RETURNING id > 2`, '1'],
    ['INSERT INTO backwards VALUES (1, NULL), (2, 5), (3, 5)'],
    ['SELECT * FROM backwards ORDER BY u', '1,;3,5'],
    ['SELECT id FROM numbered', '1;2;3'],
    [`INSERT INTO words VALUES ('running'); SELECT body FROM words('run')`, 'running'],
  ]);
});

test('a view and a missing table have no design', async () => {
  const { query } = await connect(sqliteFile('CREATE VIEW v AS SELECT 1'));
  for (const name of ['v', 'missing']) expect(await sqlite.catalog.design(query, { schema: '', name })).toBeUndefined();
});

test.for(['northwind.db', 'without_rowid.sqlite'])('%s is written again', async (name, { skip }) => {
  skip(!hasRealData, noRealData);
  expect(Object.keys((await rewritten(copyOfRealData(name))).designs).length).toBeGreaterThan(0);
});
