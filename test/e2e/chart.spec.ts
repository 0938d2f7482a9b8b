import { seriousFaults } from '../support/accessibility';
import { expect, test } from '../support/window';
import { newQuery } from './query-tab';

function chartIn(page) {
  const tab = page.locator('.tab-page:not([inert])');
  const plot = (name) => tab.getByRole('img', { name });
  return {
    plot,
    bars: tab.locator('.chart-bar'),
    choose: (label, option) =>
      tab.getByRole('group', { name: 'Chart options' }).getByLabel(label).first().selectOption({ label: option }),
    async expectPoint(title, key, text) {
      await page.mouse.move(0, 0);
      await plot(title).press(key);
      await expect(tab.locator('output')).toHaveText(text);
    },
  };
}

test('a table is charted by name and by month, over its filtered rows, and the chart is remembered', async ({
  start,
  page,
}) => {
  const app = await start();
  const orders = await app.openTable('Orders');
  const { bars, plot, choose, expectPoint } = chartIn(page);
  await (await orders.cell(0, 'EmployeeID')).click();
  await app.menu('View', 'Chart this column');
  await expect(bars).toHaveCount(4);
  await expectPoint('Bar chart: Rows by EmployeeID', 'Home', 'Clara Whitfield: 78');
  expect(await seriousFaults(page)).toEqual([]);

  await choose('Group by', 'OrderDate');
  await choose('Show', 'Sum');
  const title = 'Line chart: Sum of Freight by month of OrderDate';
  await expectPoint(title, 'End', '2025-12: 474.50');
  await orders.region.getByRole('searchbox').fill('The Copper Kettle');
  await expect(orders.count).toHaveText('of 10');
  await expectPoint(title, 'Home', '2025-01: 16.75');

  await page.reload();
  await (await app.openTable('Orders')).showView('Chart');
  await expect(plot(title)).toBeVisible();
});

test("a query's rows are charted as they are, with exact values", async ({ start, page }) => {
  const query = await newQuery(await start());
  await query.run("SELECT 'b' AS name, 9007199254740993 AS amount UNION ALL SELECT '<i>a</i>', -5");
  await query.results.getByRole('tab', { name: 'Chart' }).click();
  const { expectPoint } = chartIn(page);
  await expectPoint('Bar chart: amount by name', 'Home', 'b: 9,007,199,254,740,993');
  await expectPoint('Bar chart: amount by name', 'End', '<i>a</i>: -5');
});
