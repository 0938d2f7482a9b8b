// The SQL behind charts and trees, on each engine.
import { afterAll, describe, expect, test } from 'vitest';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';
import { startPostgres } from '../support/postgres';

const script = (moment) => `
  CREATE TABLE sale (id int PRIMARY KEY, up int, made ${moment}, shop varchar(9), amount decimal(20, 2));
  INSERT INTO sale VALUES (1, NULL, '2025-01-31 23:59:59', 'a', 0.1), (2, 1, '2025-01-01 00:00:00', 'a', 0.2),
    (3, 4, '2025-03-05 10:00:00', 'b', 0.25), (4, 3, NULL, 'c', NULL), (5, 3, '2024-12-31 08:00:00', 'd', -7)`;

const postgres = await startPostgres();
const sqlServer = liveServer ? await scratchDatabase(script('datetime')) : undefined;
afterAll(() => Promise.all([postgres.close(), sqlServer?.drop()]));

describe.each([
  ['SQLite', sqliteFile(script('DATETIME'))],
  ['PostgreSQL', await postgres.createDatabase(script('timestamp'))],
  ['SQL Server', sqlServer?.target],
])('on %s', (_, target) => {
  test('groups are by month, or largest first, and a loop is found', async ({ skip }) => {
    skip(!target, noLiveServer);
    const { call, open } = backEnd();
    const source = (await open(target)).source('sale');
    const groups = async (options) =>
      (await call('rows.groups', { query: { source }, limit: 9, ...options })).map(({ label, value }) => [
        label,
        value === null ? null : Number(value),
      ]);
    const ranked = (total) => groups({ by: { ordinal: 3 }, measure: { ordinal: 4, total }, largestFirst: true });

    const months = await groups({ by: { ordinal: 2 }, prefix: 7 });
    expect(months.filter(([label]) => label !== null)).toEqual([
      ['2024-12', 1],
      ['2025-01', 2],
      ['2025-03', 1],
    ]);
    expect(months).toContainEqual([null, 1]);
    expect(await ranked('sum')).toEqual([
      ['a', 0.3],
      ['b', 0.25],
      ['d', -7],
      ['c', null],
    ]);
    expect(await ranked('average')).toEqual([
      ['b', 0.25],
      ['a', 0.15],
      ['d', -7],
      ['c', null],
    ]);
    expect((await ranked('maximum'))[0]).toEqual(['b', 0.25]);
    expect(await groups({ by: { ordinal: 3 }, largestFirst: true, limit: 1 })).toEqual([['a', 2]]);

    const relation = { childColumns: ['up'], parentColumns: ['id'] };
    const loops = await call('outline.loops', { database: source.database, table: source.table, ...relation });
    expect(loops).toEqual({ keys: [[expect.toBeOneOf([3n, 4n])]], isComplete: true });
  });
});
