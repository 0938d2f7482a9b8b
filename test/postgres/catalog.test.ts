import { afterAll, expect, test } from 'vitest';
import { toErrorData } from '../../shared/errors';
import { postgres } from '../../main/data/providers/postgres';
import { startPostgres } from '../support/postgres';
import { connect } from './session';

const { catalog, writing, planning } = postgres;
const server = await startPostgres();
afterAll(() => server.close());

const TYPES = `CREATE SCHEMA "odd. schema";
  CREATE DOMAIN price AS numeric(8,2) NOT NULL; CREATE DOMAIN sale AS price;`;
const SCRIPT = `${TYPES}
  CREATE TABLE "odd. schema"."Par""ent" (a integer, "b, c" text COLLATE "C", PRIMARY KEY ("b, c", a) );
  CREATE TABLE child (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, number serial, gone integer, a integer, b varchar(9) DEFAULT 'x',
    cost sale DEFAULT 1 CONSTRAINT positive CHECK (cost > 0), twice numeric GENERATED ALWAYS AS (cost * 2) STORED,
    CONSTRAINT link FOREIGN KEY (b, a) REFERENCES "odd. schema"."Par""ent" ON DELETE CASCADE);
  ALTER TABLE child DROP gone;
  CREATE UNIQUE INDEX partial ON child (a, lower(b)) WHERE a > 0;
  CREATE TABLE unique_only (loose text UNIQUE, code text NOT NULL, note text, UNIQUE (code) INCLUDE (note));
  CREATE TABLE city (id integer PRIMARY KEY); CREATE TABLE capital (country text) INHERITS (city);
  CREATE TABLE events (id bigint REFERENCES child, day date) PARTITION BY RANGE (day);
  CREATE TABLE events_2025 PARTITION OF events FOR VALUES FROM ('2025-01-01') TO ('2026-01-01');
  CREATE MATERIALIZED VIEW totals AS SELECT sum(cost) FROM child;`;
const url = await server.createDatabase(SCRIPT, 'shop');
const inPublic = (name) => ({ schema: 'public', name });
const PARENT = { schema: 'odd. schema', name: 'Par"ent' };

test('lists databases, objects and columns, without what extensions bring', async () => {
  const { query, rows } = await connect(url);
  await rows('CREATE EXTENSION citext');
  expect(await catalog.databases(query)).toEqual(expect.arrayContaining(['postgres', 'shop']));
  const objects = await catalog.objects(query);
  expect(objects.map(({ name }) => name).join()).toBe(
    'capital,child,city,events,events_2025,totals,unique_only,Par"ent',
  );
  expect(objects[5].kind).toBe('view');
  expect(await catalog.columnLists(query)).toContainEqual({ ...PARENT, columns: ['a', 'b, c'] });
});

test('describes a table, seeing through domains', async () => {
  expect(await catalog.table((await connect(url)).query, { schema: '', name: 'CHILD' })).toMatchObject({
    ...inPublic('child'),
    columns: [
      { name: 'id', valueType: 'integer', generated: 'identity', nullable: false },
      { name: 'number', generated: 'identity' },
      { name: 'a', nullable: true },
      { dataType: 'character varying(9)', size: 9, defaultValue: "'x'::character varying" },
      { dataType: 'sale', valueType: 'decimal', precision: 8, scale: 2 },
      { name: 'twice', generated: 'computed' },
    ],
    indexes: [{ unique: true }, { name: 'partial', columns: ['a', '(expression)'], unique: false }],
  });
});

test('identifies rows only by columns that are unique and never NULL', async () => {
  const { query } = await connect(url);
  const keyOf = async (name) => (await catalog.table(query, name))?.rowKey.map((column) => column.name);
  expect(await keyOf(PARENT)).toEqual(['b, c', 'a']);
  expect(await keyOf(inPublic('unique_only'))).toEqual(['code']);
  expect(await keyOf(inPublic('city'))).toEqual([]);
  expect(await keyOf(inPublic('nothing'))).toBeUndefined();
});

test('gives each foreign key once, with its columns in order', async () => {
  expect(await catalog.relations((await connect(url)).query)).toMatchObject([
    { name: 'link', childColumns: ['b', 'a'], parent: PARENT, parentColumns: ['b, c', 'a'], onDelete: 'cascade' },
    { child: inPublic('events'), parent: inPublic('child'), onDelete: 'no action' },
  ]);
});

test('definitions make the same tables again', async () => {
  const [original, copy] = [await connect(url), await connect(await server.createDatabase(TYPES))];
  const objects = await catalog.objects(original.query);
  for (const name of ['Par"ent', 'child', 'unique_only', 'city', 'capital', 'events', 'events_2025', 'totals']) {
    const object = objects.find((candidate) => candidate.name === name);
    await copy.rows(await catalog.definition(original.query, object));
  }
  for (const object of objects) {
    expect(await catalog.table(copy.query, object)).toEqual(await catalog.table(original.query, object));
  }
  expect(await catalog.relations(copy.query)).toEqual(await catalog.relations(original.query));
});

test('an explicit identity is accepted, and the sequence moves past it', async () => {
  const { query, rows } = await connect(await server.createDatabase(SCRIPT));
  const table = await catalog.table(query, inPublic('child'));
  expect(await rows(writing.insert(table, ['id'], ['40']))).toEqual([[40n]]);
  await rows(writing.explicitIdentity(table).after);
  expect(await rows(writing.insert(table, [], []))).toEqual([[41n]]);
});

test.each([
  ['INSERT INTO child (a) VALUES (1)', { kind: 'foreignKey', constraint: 'link', columns: ['b', 'a'] }],
  ['INSERT INTO child (cost) VALUES (0)', { kind: 'check', constraint: 'positive' }],
  ['INSERT INTO unique_only DEFAULT VALUES', { kind: 'notNull', columns: ['code'] }],
  [`INSERT INTO "odd. schema"."Par""ent" VALUES (1, 'x'), (1, 'x')`, { kind: 'unique', columns: ['b, c', 'a'] }],
])('%s is a violation', async (text, violation) => {
  const error = await (await connect(url)).rows(text).catch(toErrorData);
  expect(writing.violation(error)).toMatchObject(violation);
});

test('a plan is a tree, and runs nothing', async () => {
  const { results } = await connect(url, { readOnly: true });
  const plan = planning.read(await results(planning.explain('DELETE FROM child WHERE id = @id'), ['id', 1]));
  expect(plan).toMatchObject([
    { operation: 'Delete on child', children: [{ operation: 'Index Scan using child_pkey on child' }] },
  ]);
  expect(plan[0].children[0].detail).toContain('Index Cond: (id = 1)');
});
