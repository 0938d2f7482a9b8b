import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/files';
import { expect, test } from './desktop';

test('an order is saved as a PDF of one page', async ({ launch }) => {
  const window = await launch();
  await window.records('Orders').cellAt(0, 0).click();
  const filePath = join(scratchFolder(), 'invoice.pdf');
  const asked = await window.answerDialog('showSaveDialog', { filePath });
  await window.menu('File', 'Print or save the record as PDF…');
  await window.dialog.getByRole('button', { name: 'Save as PDF…' }).click();
  await expect(window.dialog).toContainText(`written to ${filePath}`);
  const opened = await window.standInForOpener();
  await window.dialog.getByRole('button', { name: 'Open', exact: true }).click();
  await expect(window.dialog).toBeHidden();
  expect(await opened()).toEqual([['openPath', filePath]]);
  expect((await asked()).defaultPath).toContain('Order 1001.pdf');
  const pdf = readFileSync(filePath, 'latin1');
  expect(pdf).toMatch(/^%PDF/);
  expect(pdf.match(/\/Type \/Page\b/g)).toHaveLength(1);
});
