import { spawnSync } from 'node:child_process';
import { afterAll, describe, expect, test } from 'vitest';
import { excerpt } from '../../shared/search';
import { matching } from '../../renderer/features/palette/matching';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { backEnd } from '../support/back-end';
import { program } from '../support/browser-host';
import { copyOfRealData, hasRealData, noRealData, scratchFolder, sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';

const script = (moment) => `
  CREATE TABLE customer (id int PRIMARY KEY, name varchar(30), town varchar(30));
  CREATE TABLE sale (id int PRIMARY KEY, customer int REFERENCES customer (id), note varchar(30),
    price decimal(9, 3), made ${moment});
  CREATE TABLE scrap (words varchar(30));
  INSERT INTO customer VALUES (1, 'Alfreds', 'Berlin'), (2, 'O''Neil', '100% [x]');
  INSERT INTO sale VALUES (10, 1, 'for ALFREDS', 1.005, '2025-01-31'), (11, 1, NULL, 7, '2025-02-01'),
    (12, 2, 'alfreds too', 1234.5, NULL), (13, 2, '100 x', NULL, NULL);
  INSERT INTO scrap VALUES ('Berlin'), ('Berlin');`;

const postgres = await startPostgres();
const sqlServer = liveServer ? await scratchDatabase(script('datetime')) : undefined;
afterAll(() => Promise.all([postgres.close(), sqlServer?.drop()]));

async function searching(target) {
  const { call, open } = backEnd();
  const { handle: database, source } = await open(target);
  async function search(text, { includesViews = false, region = undefined, ...options } = {}) {
    const found = [];
    const onUpdate = (update) => update.matches && found.push(update.matches);
    await call('search.run', { database, text, includesViews, region }, { onUpdate, ...options });
    return found;
  }
  const lines = async (...given) =>
    (await search(...given)).map(
      ({ object, rows, columns }) => `${object.name} ${rows}: ${columns.map(({ name, rows }) => `${name} ${rows}`)}`,
    );
  return { call, source, search, lines };
}

function rowglass(...args) {
  const env = { ...process.env, ROWGLASS_HOME: scratchFolder() };
  return spawnSync(process.execPath, [program, 'search', ...args], { encoding: 'utf8', env });
}

describe.each([
  ['SQLite', sqliteFile(script('DATETIME'))],
  ['PostgreSQL', await postgres.createDatabase(script('timestamp'))],
  ['SQL Server', sqlServer?.target],
])('on %s', (_, target) => {
  test('a search goes by what cells show: names for keys, rounded money, days without midnight', async ({ skip }) => {
    skip(!target, noLiveServer);
    const { lines, search } = await searching(target);
    expect(await lines('alfreds')).toEqual(['customer 1: name 1', 'sale 3: customer 2,note 2']);
    expect((await search('alfreds')).map(({ example }) => example)).toEqual(['Alfreds', '1 Alfreds']);
    expect(await lines('berlin')).toEqual(['customer 1: town 1', 'scrap 2: words 2']);
    expect(await lines('1.01')).toEqual(['sale 1: price 1']);
    expect(await lines('2025-02')).toEqual(['sale 1: made 1']);
    expect(await lines('00:00')).toEqual([]);
    expect(await lines('0% [x')).toEqual(['customer 1: town 1']);
    expect(await lines("o'n")).toEqual(['customer 1: name 1', 'sale 2: customer 2']);
  });

  test('the command lists each cell with its key', ({ skip }) => {
    skip(!target, noLiveServer);
    const { status, stdout, stderr } = rowglass(target, 'Alfreds', '--format', 'csv');
    expect(stderr).toBe('Found in 4 rows, in 2 of 3 tables searched.\n');
    expect(stdout.trim().split(/\r?\n/)).toEqual([
      'Table,Column,Row,Value',
      'customer,name,id=1,Alfreds',
      'sale,customer,id=10,1 Alfreds',
      'sale,note,id=10,for ALFREDS',
      'sale,customer,id=11,1 Alfreds',
      'sale,note,id=12,alfreds too',
    ]);
    expect(status).toBe(0);
  });
});

test('views are searched on request, and one that cannot be read is named and skipped', async () => {
  const path = sqliteFile(`CREATE TABLE t (a); INSERT INTO t VALUES ('word'); CREATE TABLE gone (a);
    CREATE VIEW broken AS SELECT a FROM gone; CREATE VIEW good AS SELECT a FROM t; DROP TABLE gone`);
  const { lines, search } = await searching(path);
  expect(await lines('word')).toEqual(['t 1: a 1']);
  expect(await search('word', { includesViews: true })).toMatchObject([
    { object: { name: 't' }, rows: 1 },
    { object: { name: 'broken' }, isSkipped: true, problem: expect.stringContaining('gone') },
    { object: { name: 'good' }, rows: 1 },
  ]);
  const { stdout, stderr } = rowglass(path, 'word', '--views', '--counts', '--format', 'json');
  expect(JSON.parse(stdout)).toEqual(['t', 'good'].map((Table) => ({ Table, Column: 'a', Rows: 1 })));
  expect(stderr).toMatch(/^broken was skipped\./);
});

test('rows are browsed during an endless search, which can be cancelled', async () => {
  const { call, source, search } = await searching(
    sqliteFile(`CREATE TABLE t (a); INSERT INTO t VALUES (1);
      CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n`),
  );
  const controller = new AbortController();
  const reached = Promise.withResolvers();
  const onUpdate = ({ object }) => object?.name === 'endless' && reached.resolve();
  const running = search('word', { includesViews: true, signal: controller.signal, onUpdate });
  await reached.promise;
  for (let time = 0; time < 10; time++) expect(await call('rows.count', { query: { source: source('t') } })).toBe(1);
  controller.abort();
  await expect(running).rejects.toMatchObject({ kind: 'cancelled' });
});

test('every column of a very wide table is searched', async () => {
  const names = Array.from({ length: 450 }, (_, index) => `c${index}`);
  const { lines } = await searching(
    sqliteFile(`CREATE TABLE wide (${names}); INSERT INTO wide (c0, c449) VALUES ('x', 'x'), (NULL, 'x')`),
  );
  expect(await lines('x')).toEqual(['wide 2: c0 1,c449 2']);
});

test('the command refuses an empty text, and an output that is the database', () => {
  const path = sqliteFile('CREATE TABLE t (a)');
  expect(rowglass(path, '')).toMatchObject({ status: 2, stderr: expect.stringContaining('TEXT must have') });
  expect(rowglass(path, 'x', '--out', path)).toMatchObject({ status: 2, stderr: expect.stringContaining('--out') });
});

test('tables whose modules are missing do not stop a search of spatialite.db', async ({ skip }) => {
  skip(!hasRealData, noRealData);
  const found = await (await searching(copyOfRealData('spatialite.db'))).search('successfully created');
  expect(found.filter(({ isSkipped }) => isSkipped).map(({ object }) => object.name)).toContain('SpatialIndex');
  expect(found.find(({ object }) => object.name === 'spatialite_history').rows).toBeGreaterThan(0);
});

test('an example starts near its match', () => {
  expect(excerpt(`${'İ'.repeat(30)}Word!`, 'word')).toEqual([`…${'İ'.repeat(20)}`, 'Word', '!']);
  expect(excerpt('other…', 'word')).toEqual(['other…', '', '']);
});

test('the palette takes any parts of a name, and puts the closest first and the disabled last', () => {
  const entries = [
    { name: 'Order', isDisabled: true },
    ...['Reorder', 'Order Détails', 'ORDER', 'x'].map((name) => ({ name })),
  ];
  const names = (typed) => matching(entries, typed).map(({ name }) => name);
  expect(names('order')).toEqual(['ORDER', 'Order Détails', 'Reorder', 'Order']);
  expect(names('det ord')).toEqual(['Order Détails']);
});
