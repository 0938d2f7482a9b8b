import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
import { copyOfRealData, hasRealData, noRealData } from '../support/files';
import { expect, test } from '../support/window';
import { newQuery } from './query-tab';

/** Babelfish ignores NOCHECK CONSTRAINT and refuses some storage options, unless it is told otherwise. */
const LENIENCE = `EXEC sp_babelfish_configure '%', 'ignore'
SELECT set_config('session_replication_role', 'replica', false)
GO
`;

test('instnwnd.sql runs from the editor, and CustOrderHist from its form', async ({ start, page }) => {
  test.skip(!liveServer, noLiveServer);
  test.skip(!hasRealData, noRealData);
  test.setTimeout(400_000);
  const { target, drop } = await scratchDatabase();
  const app = await start(target);
  try {
    const query = await newQuery(app);
    await query.run('SELECT @@VERSION');
    await expect(query.value).toContainText(/SQL Server/i);
    const isBabelfish = /Babelfish/.test(await query.value.innerText());
    await app.menu('File', 'Open script…');
    await app.chooseFile(copyOfRealData('instnwnd.sql'));
    await expect(query.editor).toContainText('Microsoft');
    if (isBabelfish) await page.keyboard.insertText(LENIENCE);
    await page.keyboard.press('F5');
    await expect(query.button('Cancel')).toBeEnabled();
    await expect(query.button('Run')).toBeEnabled({ timeout: 300_000 });
    await query.show('Messages');
    await expect(query.messages.locator('.error')).toHaveText([]);
    await expect(query.messages).toContainText('Finished in');

    await page.getByRole('searchbox', { name: 'Find a table' }).fill('CustOrderHist');
    await app.tree.getByRole('treeitem', { name: 'CustOrderHist' }).click();
    await page.getByLabel('Value of CustomerID').fill('ALFKI');
    await page.keyboard.press('Enter');
    await expect(app.records('Result 1').count).toHaveText('of 11');
    await expect(app.records('Result 1').region.getByRole('row', { name: 'Aniseed Syrup 6' })).toBeVisible();
  } finally {
    await app.host.stop();
    await drop();
  }
});
