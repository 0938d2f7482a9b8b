import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Connection } from '../../main/data';
import { registerProvider } from '../../main/data/providers/registry';
import { backEnd } from '../support/back-end';
import { projectFolder, scratchFolder, sqliteFile } from '../support/files';

const SHOP = `
  CREATE TABLE Customers (Id INTEGER PRIMARY KEY, Name VARCHAR, Logo BLOB);
  CREATE TABLE Orders (Id INTEGER PRIMARY KEY, Customer INTEGER REFERENCES Customers (Id), Freight FLOAT);
  INSERT INTO Customers VALUES (1, 'Zoe', x'01020304'), (2, 'Ada [100%]', NULL), (3, NULL, NULL);
  INSERT INTO Orders VALUES (10, 1, 1.5), (11, 2, 2.25), (12, 1, 4), (13, NULL, 8);`;
const READS_ONLY = 'Rowglass only reads Standard databases';

const shop = (version) => sqliteFile(`${SHOP} PRAGMA user_version = ${version}`, 'shop.standard');

let folder;
beforeAll(async () => {
  // Connection processes load the provider too, and run no TypeScript. Within the project, it finds its driver.
  mkdirSync(join(projectFolder, '.cache'), { recursive: true });
  folder = mkdtempSync(join(projectFolder, '.cache', 'provider-'));
  const outfile = join(folder, 'provider.mjs');
  const entryPoints = [join(import.meta.dirname, 'standard-engine.ts')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  await registerProvider(pathToFileURL(outfile).href);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.each([
  [1, '"'],
  [2, '['],
])('version %i of an engine that only this test knows', (version, nameQuotes) => {
  test('is browsed as master and detail, with names for keys', async () => {
    const { call, open } = backEnd();
    const { handle: database, source, engine } = await open(shop(version));
    expect(engine).toMatchObject({ name: 'Standard', syntax: { nameQuotes } });
    expect((await call('database.objects', { database })).map(({ name }) => name)).toEqual(['Customers', 'Orders']);
    const rowsOf = async (query, offset = 0) => (await call('rows.page', { query, offset, count: 10 })).rows;

    const [master] = await rowsOf({ source: source('Customers'), sort: [{ ordinal: 1, descending: true }] });
    expect(master.cells.slice(0, 2)).toEqual([1n, 'Zoe']);
    const [{ child, parent, childColumns, parentColumns }] = await call('database.relations', { database });
    const lookups = [{ ordinal: 1, parent, columns: childColumns, parentColumns, labelColumns: ['Name'] }];
    const orders = { source: source(child.name), lookups };
    const link = { ordinal: 1, operator: 'equals', value: master.key[0], parent: { table: parent, column: 'Id' } };
    const details = { ...orders, filters: [link] };
    expect((await rowsOf(details)).map(({ cells, labels }) => [...cells, ...labels])).toEqual([
      [10n, 1n, 1.5, 'Zoe'],
      [12n, 1n, 4, 'Zoe'],
    ]);
    expect(await call('rows.count', { query: details })).toBe(2);
    expect(Number(await call('rows.total', { query: details, ordinal: 2, total: 'sum' }))).toBe(5.5);
    expect((await rowsOf(orders, 1)).map(({ labels }) => labels[0])).toEqual(['Ada [100%]', 'Zoe', null]);
    expect((await rowsOf({ ...orders, find: 'A [100%' })).map(({ key }) => key)).toEqual([[11n]]);
    const others = { source: source('Customers'), filters: [{ ordinal: 1, operator: 'notContains', value: 'zo' }] };
    expect((await rowsOf(others)).map(({ key }) => key)).toEqual([[2n], [3n]]);

    const path = join(scratchFolder(), 'orders.csv');
    await call('transfer.export', { database, query: details, ordinals: [0, 2], name: 'Orders', format: 'csv', path });
    expect(readFileSync(path, 'utf8').trim().split(/\r?\n/)).toEqual(['Id,Freight', '10,1.5', '12,4']);
  });

  test.each([true, false])('gives a connection its dialect, in a process of its own: %s', async (isolated) => {
    await using connection = new Connection(shop(version), { isolated });
    await connection.open();
    const command = Object.assign(connection.createCommand('Orders'), { type: 'tableDirect' });
    expect(await command.executeScalar()).toBe(10n);
  });
});

test('what the engine lacks is empty, or refused with the reason', async () => {
  const { call, open } = backEnd();
  const { handle: database, source, ...info } = await open(shop(1));
  expect(info).toMatchObject({ readOnly: true, whyNoWriting: expect.stringContaining(READS_ONLY) });
  expect((await call('database.columnLists', { database })).map(({ columns }) => columns.join())).toEqual([
    'Id,Name,Logo',
    'Id,Customer,Freight',
  ]);
  const object = { schema: '', name: 'Orders', kind: 'table' };
  await expect(call('database.definition', { database, object })).rejects.toThrow('does not give the SQL');

  const tab = await call('query.open', { database });
  const errorOf = async (name, text) => (await call(name, { tab, script: { text } })).error?.message;
  expect(await errorOf('query.run', 'SELECT * FROM Orders FETCH FIRST 1 ROWS ONLY')).toBeUndefined();
  expect(await errorOf('query.run', 'SELECT * FROM Orders LIMIT 1')).toBe('Syntax error at LIMIT');
  expect(await errorOf('query.run', 'DELETE FROM Orders')).toContain(READS_ONLY);
  expect(await errorOf('query.plan', 'SELECT * FROM Orders')).toContain('cannot show how Standard would run');

  const path = join(scratchFolder(), 'orders.txt');
  const script = {
    database,
    query: { source: source('Orders') },
    ordinals: [0],
    name: 'Orders',
    format: 'insert',
    path,
  };
  await expect(call('transfer.export', script)).rejects.toThrow(READS_ONLY);
  writeFileSync(path, 'Id\n20\n');
  const { plan } = await call('transfer.import', { database, path, table: 'Orders', choices: {} });
  expect(plan.problem.text).toContain('Shop is read-only');
});
