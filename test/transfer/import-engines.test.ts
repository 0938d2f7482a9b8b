import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';
import { importContract, schemaFor } from './import-contract';
import { imported } from './importing';

describe('SQLite', () => {
  const target = sqliteFile(schemaFor({ identity: 'INTEGER', text: 'TEXT' }));
  importContract(() => target);

  test('the column’s type decides, and a computed column is left to the engine', async () => {
    const file = sqliteFile('CREATE TABLE t (a TEXT, b REAL, c DATETIME, d AS (b * 2))');
    const { rows, notes } = await imported('a,b,c,d\n0x41,"$1,200.50",1996-07-04,5\n', { target: file });
    expect(rows).toEqual([['0x41', 1200.5, '1996-07-04', 2401]]);
    expect(notes).toContain('d is left out');
  });

  test('text that a column would turn into a number is refused', async () => {
    const importing = imported('a\nx\n007\n', { target: sqliteFile('CREATE TABLE t (a STRING)') });
    await expect(importing).rejects.toThrow(/line 3, column a: .* cannot hold “007”: the database would store “7”/);
  });
});

describe('PostgreSQL', () => {
  let server, target;
  beforeAll(async () => {
    server = await startPostgres();
    target = await server.createDatabase(
      schemaFor({ identity: 'int GENERATED ALWAYS AS IDENTITY', text: 'varchar(20)' }),
    );
  });
  afterAll(() => server.close());
  importContract(() => target);
});

describe('SQL Server', () => {
  if (!liveServer) return test.skip(noLiveServer);
  let database;
  beforeAll(async () => {
    database = await scratchDatabase(
      `${schemaFor({ identity: 'int IDENTITY', text: 'nvarchar(20)' })} CREATE TABLE t (a varchar(5))`,
    );
  });
  afterAll(() => database.drop());
  importContract(() => database.target);

  test('text is neither cut nor changed by a code page', async () => {
    const { target } = database;
    await expect(imported('a\nsix 6s\n', { target })).rejects.toThrow(/line 2, column a: .* 5 characters at most/);
    expect((await imported('a\né\n', { target })).rows).toEqual([['é']]);
  });
});
