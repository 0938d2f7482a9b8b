import { spawn } from 'node:child_process';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { program } from '../support/browser-host';
import { scratchFolder, sqliteFile } from '../support/files';

const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n';

test('a connection process ends with its parent, also in mid-statement, and its lock goes with it', async () => {
  const path = sqliteFile('CREATE TABLE t (a)');
  const other = new Database(path, { timeout: 0 });
  const isLocked = () => {
    try {
      other.exec('BEGIN IMMEDIATE; ROLLBACK');
      return false;
    } catch {
      return true;
    }
  };
  const parent = spawn(process.execPath, [program, 'query', path, `INSERT INTO t ${ENDLESS}`], {
    env: { ...process.env, ROWGLASS_HOME: scratchFolder() },
    stdio: 'ignore',
  });
  await expect.poll(isLocked, { timeout: 30_000 }).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(isLocked, { timeout: 30_000 }).toBe(false);
  expect(other.prepare('SELECT count(*) FROM t').pluck().get()).toBe(0);
  other.close();
});
