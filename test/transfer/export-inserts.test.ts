import { expect, test } from 'vitest';
import { Connection } from '../../main/data';
import { readRows } from '../../main/data/classes/statement';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { startPostgres } from '../support/postgres';
import { exporter } from './exported';

const schemaWith = (identity) => `
  CREATE TABLE parts (id ${identity} PRIMARY KEY, name varchar(10));
  INSERT INTO parts (name) VALUES ('gone'), ('it''s'), (NULL);
  DELETE FROM parts WHERE name = 'gone';`;

/** Empties the table, fills it from its own script, and adds a row. */
async function refilled(target) {
  const write = await exporter(target);
  const { text } = await write('parts', { format: 'insert' });
  await using connection = new Connection(target);
  await connection.open();
  await readRows(connection, { text: `TRUNCATE TABLE parts; ${text} INSERT INTO parts (name) VALUES ('new');` });
  return await readRows(connection, { text: 'SELECT id, name FROM parts ORDER BY id' });
}

const ROWS = [
  [2n, "it's"],
  [3n, null],
  [4n, 'new'],
];

test('INSERT statements bring back the identity values of a PostgreSQL table', async ({ onTestFinished }) => {
  const server = await startPostgres();
  onTestFinished(() => server.close());
  const target = await server.createDatabase(schemaWith('int GENERATED ALWAYS AS IDENTITY'));
  expect(await refilled(target)).toEqual(ROWS);
});

test('INSERT statements bring back the identity values of a SQL Server table', async ({ skip, onTestFinished }) => {
  skip(!liveServer, noLiveServer);
  const database = await scratchDatabase(schemaWith('int IDENTITY'));
  onTestFinished(() => database.drop());
  expect(await refilled(database.target)).toEqual(ROWS);
});
