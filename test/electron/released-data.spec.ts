import { readdirSync } from 'node:fs';
import { recordingsFolder, releasedDataFolder, shopFile } from '../promises/data-folder';
import { expect, test } from './desktop';

for (const version of readdirSync(recordingsFolder)) {
  test(`the window opens where ${version} left it, with its staged changes`, async ({ launch }) => {
    const { app, page } = await launch([], { home: releasedDataFolder(version, shopFile()) });
    await expect(page.getByText(/back from last time/)).toBeVisible();
    const bounds = await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getNormalBounds());
    expect(bounds).toEqual({ x: 40, y: 30, width: 900, height: 600 });
  });
}
