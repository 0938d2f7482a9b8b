import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { copyOfRealData, hasRealData, noRealData, projectFolder } from '../support/files';
import { startPostgres } from '../support/postgres';
import { expect, test } from '../support/window';

test('Chinook leads from a customer to an invoice to its lines, with track names', async ({ start }) => {
  test.skip(!hasRealData, noRealData);
  const server = await startPostgres();
  await using _closing = { [Symbol.asyncDispose]: server.close };
  const load = [join(projectFolder, 'dist/rowglass.js'), 'query', server.url(), '--file'];
  await promisify(execFile)(process.execPath, [...load, copyOfRealData('Chinook_PostgreSql.sql')]);

  const { page, dialog, status, openTable, records } = await start(
    `Host=127.0.0.1;Port=${server.port};Database=chinook;Username=${server.user}`,
  );
  await dialog.getByLabel('Password', { exact: true }).fill(server.password);
  await page.keyboard.press('Enter');
  const customers = await openTable('customer');
  await expect(status).toContainText('chinook · PostgreSQL');
  await expect(customers.count).toHaveText('of 59');
  await (await customers.cell(1, 'first_name')).click();
  const invoices = records('invoice');
  await expect(invoices.count).toHaveText('of 7');
  await expect(await invoices.cell(0, 'invoice_id')).toHaveText('1');
  await page.getByRole('tab', { name: 'invoice_line (2)' }).click();
  const lines = records('invoice_line');
  await expect(await lines.cell(0, 'track_id')).toHaveText('2 Balls to the Wall');
  await expect(await lines.cell(1, 'track_id')).toHaveText('4 Restless and Wild');
  await expect(await lines.cell(0, 'unit_price')).toHaveText('0.99');
});
