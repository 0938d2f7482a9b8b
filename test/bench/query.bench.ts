import { expect, test } from '@playwright/test';
import { newQuery } from '../e2e/query-tab';
import { processTree } from '../support/processes';
import { SIZES, ordersDatabase } from './databases';
import { cellSight, expectLive, floorOf, median, note, pause, repeatsAt, shown, timeToPaint } from './measure';
import { inNewWindow } from './new-window';

const SQL = 'select * from orders';

async function selectAll(window, size) {
  const { page } = window;
  const query = await newQuery(window);
  await query.type(SQL);
  await pause(page);
  const counted = ['.navigator-count', `^of ${size.toLocaleString('en-US')}$`];
  const firstRow = cellSight(0, 1, '^2920$');
  const [first, all] = await timeToPaint(page, () => page.keyboard.press('F5'), firstRow, counted);
  await expectLive(page, firstRow);
  await query.results.getByRole('button', { name: 'Last record' }).click();
  await expect(query.results.locator(`.ag-row[row-index="${size - 1}"] [col-id="0"]`)).toHaveText(String(size));
  const memory = processTree(window.host.pid).reduce((sum, { megabytes }) => sum + megabytes, 0);
  return { first, all, memory };
}

test('select * from orders', async ({ browser }) => {
  let firstMemory;
  for (const size of SIZES) {
    const path = ordersDatabase(size);
    const runs = [];
    for (let run = 0; run < repeatsAt(size); run++) {
      const figures = await inNewWindow(browser, path, (window) => selectAll(window, size));
      runs.push({ ...figures, floor: floorOf(path, SQL, 1) });
    }

    const figure = (work, name, options) =>
      note(`${size / 1e6} M: ${work}`, median(runs.map((run) => run[name])), options);
    const floor = median(runs.map((run) => run.floor));
    figure('`select *`, first rows', 'first', {
      limit: 150,
      floor: `${shown(floorOf(path, `${SQL} LIMIT 100`))} (100 rows)`,
    });
    figure('`select *`, all rows scrollable', 'all', {
      limit: 2 * floor,
      target: '2 × floor',
      floor: `${shown(floor)} (iterating)`,
    });
    const target = firstMemory ? { limit: 1.2 * firstMemory, target: 'within 20 %' } : { limit: 300 };
    figure('back-end memory after that', 'memory', { unit: 'MB', ...target });
    firstMemory ??= median(runs.map(({ memory }) => memory));
  }
});
