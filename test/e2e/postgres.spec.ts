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

test('a role sees the columns, names and details that it may read, and is told what is left out', async ({ start }) => {
  const server = await startPostgres();
  await using _closing = { [Symbol.asyncDispose]: server.close };
  const url = await server.createDatabase(`
    CREATE TABLE team (id integer PRIMARY KEY, name text); INSERT INTO team VALUES (1, 'Sales');
    CREATE TABLE grade (id integer PRIMARY KEY, name text); INSERT INTO grade VALUES (7, 'Senior');
    CREATE TABLE staff (id integer PRIMARY KEY, name text, salary money, team integer REFERENCES team,
      grade integer REFERENCES grade);
    INSERT INTO staff VALUES (1, 'Ada', 10, 1, 7);
    CREATE TABLE review (staff integer REFERENCES staff); CREATE TABLE shift (staff integer REFERENCES staff)`);
  const grants = `GRANT SELECT (id, name, team, grade) ON staff TO clerk; GRANT SELECT ON team, shift TO clerk;
    REVOKE SELECT ON pg_proc FROM PUBLIC`;
  const { page, openTable } = await start(await server.createRole('clerk', url, grants));
  const staff = await openTable('staff');
  await expect(staff.region).toContainText('Your role may not read salary');
  await expect(await staff.cell(0, 'team')).toHaveText('1 Sales');
  await expect(await staff.cell(0, 'grade')).toHaveText('7');
  await expect(page.getByRole('tablist', { name: 'Details of staff' }).getByRole('tab')).toHaveText(['shift (0)']);
});
