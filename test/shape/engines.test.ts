import { afterAll } from 'vitest';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';
import { shapeContract } from './shape-contract';

const endless = 'WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n';
const postgres = await startPostgres();
const sqlServer = liveServer ? await scratchDatabase() : undefined;
afterAll(() => Promise.all([postgres.close(), sqlServer?.drop()]));

shapeContract('SQLite', { target: () => sqliteFile(), endless });
shapeContract('PostgreSQL', { target: () => postgres.url(), endless });
shapeContract(liveServer ? 'SQL Server' : `SQL Server (skipped: ${noLiveServer})`, {
  target: () => sqlServer.target,
  endless: `SELECT a.id FROM ${[...'abcdefghijklmnopqrst'].map((alias) => `sale ${alias}`)}`,
  skip: !liveServer,
});
