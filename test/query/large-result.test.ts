import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { scratchPath } from '../../main/system/storage/scratch';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';

const series = (sign) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 20000) SELECT ${sign}i, 'row ' || i FROM n;`;

test('large results, which their connection process writes itself, are whole, apart, and removed', async () => {
  const { call, open } = backEnd();
  const tab = await call('query.open', { database: (await open(sqliteFile())).handle });
  const results = new Set();
  const options = { firstLine: 1, arguments: [], timeout: 0, continueOnError: false, rollBackIfNoRow: false };
  await call(
    'query.run',
    { tab, script: { text: series('+') + series('-'), ...options } },
    { onUpdate: (update) => update.results.forEach(({ handle }) => results.add(handle)) },
  );
  const files = () => readdirSync(dirname(scratchPath('probe')));
  expect(files().filter((name) => name.endsWith('-rest'))).toHaveLength(2);

  for (const [index, result] of [...results].entries()) {
    const cells = [];
    for (let offset = 0; offset < 20_000; offset += 1000) {
      const { rows } = await call('rows.page', { query: { source: { kind: 'result', result } }, offset, count: 1000 });
      cells.push(...rows.map((row) => row.cells.join()));
    }
    expect(cells).toEqual(Array.from({ length: 20_000 }, (_, row) => `${index ? '-' : ''}${row + 1},row ${row + 1}`));
  }
  await call('handle.close', tab);
  expect(files()).toEqual([]);
});
