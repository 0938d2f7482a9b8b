import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readPicture } from '../../shared/pictures/picture';
import { createSample } from '../../main/features/sample/create-sample';
import { rasterize } from '../../main/features/sample/drawing/rasterize';
import { box, fill } from '../../main/features/sample/drawing/shapes';
import { scratchFolder } from '../support/files';

const path = join(scratchFolder(), 'new folder', 'sample.db');
let database;
const column = (sql) => database.prepare(sql).pluck().all();

beforeAll(async () => {
  await createSample(path);
  database = new Database(path, { readonly: true });
});
afterAll(() => database.close());

test('the shop is consistent', () => {
  expect(database.pragma('foreign_key_check')).toEqual([]);
  expect(column('SELECT min(OrderID) FROM Orders')).toEqual([1001]);
  expect(column('SELECT Lines FROM OrderTotals WHERE OrderID = 1001')).toEqual([3]);
  expect(column('SELECT count(*) FROM OrderTotals')).toEqual(column('SELECT count(*) FROM Orders'));
  expect(column('SELECT OrderID FROM Orders WHERE ShippedDate < OrderDate')).toEqual([]);
  expect(column('SELECT LastName FROM Employees WHERE ReportsTo IS NULL')).toHaveLength(1);
});

test('the pictures come in five formats, and one is wrapped for Access', () => {
  const pictures = column('SELECT Picture FROM Categories UNION ALL SELECT Photo FROM Employees').map(readPicture);
  expect(new Set(pictures.map(({ format }) => format))).toEqual(new Set(['png', 'jpeg', 'gif', 'bmp', 'svg']));
  expect(pictures.filter(({ wrapped }) => wrapped)).toHaveLength(1);
  expect(new Set(pictures.map(({ width, height }) => `${width}×${height}`))).toEqual(
    new Set(['480×320', '360×240', '240×240']),
  );
});

test('a reset gives the same bytes and leaves no journal of the old file', async () => {
  const folder = scratchFolder();
  for (const name of ['sample.db', 'sample.db-wal']) writeFileSync(join(folder, name), 'old');
  await createSample(join(folder, 'sample.db'));
  expect(readdirSync(folder)).toEqual(['sample.db']);
  expect(readFileSync(join(folder, 'sample.db')).equals(readFileSync(path))).toBe(true);
});

test('a half-covered pixel gets half the colour', () => {
  const { data } = rasterize({ width: 3, height: 1, shapes: [fill(box(0, 0, 1.5, 1), '#000000')] }, 1);
  expect(data[0]).toBe(0);
  expect(Math.abs(data[4] - 127.5)).toBeLessThan(1);
  expect(data[8]).toBe(255);
});
