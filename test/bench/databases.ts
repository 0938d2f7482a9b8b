import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { PNG } from 'pngjs';
import { projectFolder } from '../support/files';

export const SIZES = (process.env.ROWGLASS_BENCH_ORDERS ?? '1000000,10000000').split(',').map(Number);

const folder = join(projectFolder, '.cache/bench');
const counting = (last) => `WITH RECURSIVE series(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM series LIMIT ${last})`;
const range = (length) => Array.from({ length }, (_, index) => index);

/** Generated once, and kept between runs. */
function generated(name, fill) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  rmSync(`${path}.partial`, { force: true });
  const database = new Database(`${path}.partial`);
  database.pragma('foreign_keys = OFF');
  database.transaction(fill)(database);
  database.close();
  renameSync(`${path}.partial`, path);
  return path;
}

/** 5,000 customers, and three lines for each order. Only the primary keys are indexed. */
export const ordersDatabase = (orders) =>
  generated(`orders-${orders}.db`, (database) =>
    database.exec(`
      CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT);
      ${counting(5000)} INSERT INTO customers SELECT n, format('Customer %d', n), format('City %d', n % 97) FROM series;

      CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER NOT NULL REFERENCES customers,
        ordered_on TEXT NOT NULL, shipped_on TEXT, freight REAL, status TEXT, reference TEXT, note TEXT);
      ${counting(orders)} INSERT INTO orders SELECT
        n, n * 7919 % 5000 + 1,
        date(julianday('2015-01-01') + n % 3650), iif(n % 10, date(julianday('2015-01-04') + n % 3650), NULL),
        n * 104729 % 100000 / 100.0, '["open", "packed", "shipped", "paid"]' ->> (n % 4),
        format('REF-%010d', n * 2654435761 & 0xFFFFFFFF), format('Leave at door %d, ring twice', n % 1000)
      FROM series;

      CREATE TABLE order_lines (order_id INTEGER NOT NULL REFERENCES orders, line INTEGER NOT NULL,
        quantity INTEGER, unit_price REAL, PRIMARY KEY (order_id, line)) WITHOUT ROWID;
      INSERT INTO order_lines SELECT id, column1, (id + column1) % 20 + 1, (id * 31 + column1) % 10000 / 100.0
      FROM orders CROSS JOIN (VALUES (1), (2), (3));`),
  );

function pictureOf(seed) {
  const picture = new PNG({ width: 160, height: 120 });
  for (let pixel = 0; pixel < 160 * 120; pixel++) {
    picture.data.set([(pixel % 160) + seed * 7, pixel / 160 + seed * 13, seed * 29, 255], pixel * 4);
  }
  return PNG.sync.write(picture);
}

/** A table of 200 columns, and one of 10,000 pictures. */
export const scrollingDatabase = () =>
  generated('scrolling.db', (database) => {
    const columns = range(200).map((index) => (index % 2 ? `'Text ' || (n + ${index})` : `n * ${index + 1}`));
    database.exec(`
      CREATE TABLE wide AS ${counting(20_000)} SELECT ${columns.map((value, index) => `${value} AS c${index}`)} FROM series;
      CREATE TABLE pictures (id INTEGER PRIMARY KEY, name TEXT, picture BLOB);`);
    const pictures = range(100).map(pictureOf);
    const insert = database.prepare('INSERT INTO pictures (name, picture) VALUES (?, ?)');
    for (const index of range(10_000)) insert.run(`Picture ${index + 1}`, pictures[index % 100]);
  });

/** 2,000 tables, each a child of the one before. */
export const schemaDatabase = () =>
  generated('schema.db', (database) => {
    for (const index of range(2000)) {
      database.exec(`CREATE TABLE table_${index} (id INTEGER PRIMARY KEY, name TEXT, created DATE, amount DECIMAL(10,2),
        parent INTEGER REFERENCES table_${Math.max(index - 1, 0)})`);
    }
  });
