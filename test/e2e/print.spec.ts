import { seriousFaults } from '../support/accessibility';
import { copyOfRealData, hasRealData, noRealData, sqliteFile } from '../support/files';
import { expect, test } from '../support/window';

async function preview(app, table) {
  await (await app.openTable(table)).cellAt(0, 0).click();
  await app.page.keyboard.press('Control+P');
  return app.dialog.getByRole('region', { name: 'Preview' });
}

const lastCells = (paper) => paper.locator('tbody tr > :last-child');

test('an order reads like an invoice, and the printer gets that alone', async ({ start, page }) => {
  const app = await start();
  const paper = await preview(app, 'Orders');
  await expect(paper).toContainText(/Order 1001.*The Copper Kettle.*Bath.*Priya Raman.*Vine Tomatoes/s);
  await expect(lastCells(paper)).toHaveText(['140.40', '570.00', '351.00', '1061.40']);
  expect(await seriousFaults(page)).toEqual([]);

  await page.evaluate(() => window.addEventListener('beforeprint', () => (window.printedTitle = document.title)));
  await app.dialog.getByRole('button', { name: 'Print…' }).click();
  await expect.poll(() => page.evaluate(() => window.printedTitle)).toBe('Order 1001');

  await app.dialog.getByLabel('OrderLines (3)').uncheck();
  await page.emulateMedia({ media: 'print' });
  const printed = await page.evaluate(() => document.body.innerText);
  expect(printed).toMatch(/^Order 1001/);
  expect(printed).not.toMatch(/Vine Tomatoes|Categories|Close/);
});

test('a record is printed with its picture', async ({ start }) => {
  const paper = await preview(await start(), 'Employees');
  await expect(paper).toContainText('Amara Okafor');
  await expect(paper.getByRole('img', { name: 'Photo' })).not.toHaveJSProperty('naturalWidth', 0);
});

test('a long text is whole, and a long detail runs over pages and says where it stops', async ({ start, page }) => {
  const app = await start(
    sqliteFile(`CREATE TABLE lists (id INTEGER PRIMARY KEY, note TEXT); CREATE TABLE items (list REFERENCES lists, weight INT);
      INSERT INTO lists VALUES (1, replace(hex(zeroblob(900)), '00', 'and ') || '<b>the end</b>');
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1200) INSERT INTO items SELECT 1, 2 FROM n`),
  );
  const paper = await preview(app, 'lists');
  await expect(paper).toContainText('<b>the end</b>');
  await expect(paper).toContainText('the first 1,000 of 1,200 rows');
  await expect(lastCells(paper).last()).toHaveText('2400');
  const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g);
  expect(pages.length).toBeGreaterThan(10);
});

test('Northwind: order 10248 comes to 440.00, and a discount is taken off', async ({ start }) => {
  test.skip(!hasRealData, noRealData);
  const app = await start(copyOfRealData('northwind.db'));
  const paper = await preview(app, 'Orders');
  await expect(paper).toContainText(/Vins et alcools Chevalier.*Ship to.*Steven Buchanan.*Queso Cabrales14\.00/s);
  await expect(lastCells(paper)).toHaveText(['168.00', '98.00', '174.00', '440.00']);

  await app.page.keyboard.press('Escape');
  await app.records('Orders').cellAt(2, 0).click();
  await app.page.keyboard.press('Control+P');
  await expect(paper).toContainText('× (1 − Discount)');
  await expect(lastCells(paper)).toHaveText(['77.00', '1261.40', '214.20', '1552.60']);
});
