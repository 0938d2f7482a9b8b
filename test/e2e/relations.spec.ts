import { seriousFaults } from '../support/accessibility';
import { sqliteFile } from '../support/files';
import { expect, test } from '../support/window';

const button = (app, name) => app.dialog.getByRole('button', { name, exact: true });
const boxOf = (page, name) => page.locator('.diagram').getByRole('group', { name, exact: true });

test('a suggested relation gives a view its names, is remembered, and can be removed', async ({ start }) => {
  const first = await start();
  await first.openTable('OrderTotals');
  await first.menu('Data', 'Relations…');
  await expect(first.dialog.getByRole('option')).toHaveText(['OrderTotals (OrderID) → Orders (OrderID)']);
  expect(await seriousFaults(first.page)).toEqual([]);
  await button(first, 'Add').click();
  await expect(first.dialog.getByRole('listbox', { name: 'Your relations' })).toContainText('OrderTotals');
  await button(first, 'Close').click();
  await first.openTable('Orders');
  await expect(first.page.getByRole('tab', { name: 'OrderTotals (1)' })).toBeVisible();
  await first.host.stop();

  const app = await start(undefined, { home: first.host.home });
  await app.openTable('Orders');
  await expect(app.page.getByRole('tab', { name: 'OrderTotals (1)' })).toBeVisible();
  await app.menu('Data', 'Relations…');
  await button(app, 'Remove').click();
  await button(app, 'Close').click();
  await expect(app.page.getByRole('tab', { name: /^OrderTotals \(/ })).toBeHidden();
});

test('a composite relation is defined by hand, and mistakes are refused', async ({ start, page }) => {
  const app = await start(
    sqliteFile(`CREATE TABLE shelf (room, place, name TEXT); CREATE TABLE book (title TEXT, r, p);
      INSERT INTO shelf VALUES (1, 1, 'Poetry'), (1, 2, 'Cookery'); INSERT INTO book VALUES ('Soups', 1, 2)`),
  );
  const books = await app.openTable('book');
  await app.menu('Data', 'Relations…');
  await button(app, 'New…').click();
  const choose = (label, option) => app.dialog.getByLabel(label).selectOption({ label: option });
  await choose('Column 1 of the child', 'r');
  await button(app, 'Add a pair of columns').click();
  await choose('Column 2 of the child', 'r');
  await button(app, 'OK').click();
  await expect(app.dialog.getByRole('alert')).toContainText('used twice');
  await choose('Column 2 of the child', 'p');
  await button(app, 'OK').click();
  await expect(page.getByRole('option', { name: 'book (r, p) → shelf (room, place)' })).toBeVisible();
  await button(app, 'Close').click();
  await expect(books.row(0)).toContainText('Cookery');

  await app.menu('View', 'Relationship diagram');
  await expect(page.locator('.react-flow__edge.defined')).toHaveCount(1);
});

test('the diagram draws every relation, and its tables open by mouse and keyboard', async ({ start, page }) => {
  const app = await start();
  await app.openTable('Orders');
  await app.menu('View', 'Relationship diagram');
  await expect(page.locator('.react-flow__edge')).toHaveCount(6);
  await expect(app.status).toContainText('7 tables');
  expect(await seriousFaults(page)).toEqual([]);
  await boxOf(page, 'Products').dblclick();
  await expect(app.records('Products').count).toHaveText('of 32');

  await app.menu('View', 'Diagram around this table');
  await expect(app.status).toContainText('3 of 7 tables');
  await expect(boxOf(page, 'Categories')).toBeVisible();
  await boxOf(page, 'Categories').press('Enter');
  await expect(app.records('Categories').count).toHaveText('of 8');
});

test('a diagram of 2,000 tables shows the surroundings of one', async ({ start, page }) => {
  const tables = Array.from(
    { length: 2000 },
    (_, n) => `CREATE TABLE t${n} (id INTEGER PRIMARY KEY, up REFERENCES t${n % 20});`,
  );
  const app = await start(sqliteFile(`BEGIN; ${tables.join('')} COMMIT`));
  await app.openTable('t1999');
  await app.menu('View', 'Relationship diagram');
  await expect(page.getByText('40 more are left out')).toBeVisible();
  await page.getByLabel('Show').selectOption({ label: 'Around t1999' });
  await expect(app.status).toContainText('2 of 2,000 tables');
  await expect(boxOf(page, 't19')).toBeInViewport();
});
