import { expect } from '@playwright/test';
import { startHost } from '../support/browser-host';
import { windowIn } from '../support/window';

/**
 * Gives `work` a back end and a page of its own. A page that only navigated would keep its process, and with it the
 * caches and the garbage of the runs before. `prepare` is given the page before it loads.
 */
export async function inNewWindow(browser, target, work, prepare = undefined) {
  const host = await startHost(target);
  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  try {
    await prepare?.(page);
    await page.goto(host.url);
    const result = await work({ ...windowIn(page), host });
    expect(faults).toEqual([]);
    return result;
  } finally {
    await page.close();
    await host.stop();
  }
}
