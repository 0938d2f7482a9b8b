import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { categoryRows } from './categories';
import { accountRows, customerRows } from './customers';
import { employeeRows } from './employees';
import { orderRows } from './orders';
import { productRows } from './products';
import { SAMPLE_SCHEMA } from './schema';

/** Writes the sample shop, replacing any file at `path`. Close connections to that file first. */
export async function createSample(path: string): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    writeShop(draft);
    // SQLite would replay a journal that the old file left behind into the new one.
    for (const suffix of ['-journal', '-wal', '-shm']) await rm(path + suffix, { force: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

function writeShop(path: string): void {
  const { orders, lines } = orderRows();
  const tables: Record<string, readonly (readonly unknown[])[]> = {
    Categories: categoryRows(),
    Products: productRows,
    Employees: employeeRows(),
    Customers: customerRows,
    Orders: orders,
    OrderLines: lines,
    Accounts: accountRows,
  };
  const database = new Database(path);
  try {
    database.transaction(() => {
      database.exec(SAMPLE_SCHEMA);
      for (const [table, rows] of Object.entries(tables)) {
        const insert = database.prepare(`INSERT INTO ${table} VALUES (${rows[0]?.map(() => '?').join()})`);
        for (const row of rows) insert.run(...row);
      }
    })();
  } finally {
    database.close();
  }
}
