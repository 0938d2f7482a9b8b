import { expect, test } from '@playwright/test';
import { SIZES, ordersDatabase, scrollingDatabase } from './databases';
import { REPEATS, blankTime, median, note, pause, shown } from './measure';
import { inNewWindow } from './new-window';

const RUNS = Math.min(REPEATS, 3);

/** The longest task of the page's main thread while `work` runs, from Chromium's own trace: by the clock, and in processor time. */
async function longestTask(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline', '__metadata'] });
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threadOf = ({ pid, tid }) => `${pid} ${tid}`;
  const mainThreads = traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf);
  const tasks = traceEvents.filter((event) => event.name === 'RunTask' && mainThreads.includes(threadOf(event)));
  expect(tasks.length).toBeGreaterThan(0);
  const longest = (field) => tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000;
  return { clock: longest('dur'), processor: longest('tdur') };
}

/** Turns the wheel: 100 notches, and then 20 steps of a whole screen each. */
async function scroll(page, [across, down]) {
  await page.mouse.move(600, 250);
  for (const pixels of [...Array(100).fill(120), ...Array(20).fill(720)]) {
    await page.mouse.wheel(across * pixels, down * pixels);
    await page.waitForTimeout(16);
  }
  await pause(page);
}

const CASES = [
  { work: 'orders', database: () => ordersDatabase(SIZES[0]), table: 'orders' },
  { work: '200 columns, down', database: scrollingDatabase, table: 'wide' },
  { work: '200 columns, across', database: scrollingDatabase, table: 'wide', way: [1, 0] },
  { work: 'thumbnails in the grid', database: scrollingDatabase, table: 'pictures' },
  { work: 'a gallery of 10,000', database: scrollingDatabase, table: 'pictures', view: 'Gallery' },
];

for (const { work, database, table, view = 'Grid', way = [0, 1] } of CASES) {
  test(`scrolling ${work}`, async ({ browser }) => {
    const [tasks, idle] = [[], []];
    async function scrollOnce({ page, openTable }) {
      const records = await openTable(table);
      await expect(records.cellAt(0, 0)).toHaveText('1');
      await records.showView(view);
      await pause(page);
      idle.push(await longestTask(page, () => pause(page)));
      tasks.push(await longestTask(page, () => scroll(page, way)));
    }
    for (let run = 0; run < RUNS; run++) await inNewWindow(browser, database(), scrollOnce);
    const of = (runs, field) => median(runs.map((run) => run[field]));
    note(`Longest task, scrolling ${work}`, of(tasks, 'clock'), {
      limit: 50,
      floor: `${shown(of(idle, 'clock'))} (at rest)`,
    });
    note('The same, in processor time', of(tasks, 'processor'), {});
  });
}

// Apart from the longest task, since looking in every frame is work of its own.
for (const { work, database, table, way = [0, 1] } of CASES.filter((each) => each.table !== 'pictures')) {
  test(`blank cells, ${work}`, async ({ browser }) => {
    const runs = [];
    async function scrollOnce({ page, openTable }) {
      await expect((await openTable(table)).cellAt(0, 0)).toHaveText('1');
      await pause(page);
      expect(await blankTime(page, () => pause(page))).toEqual({ total: 0, longest: 0 });
      runs.push(await blankTime(page, () => scroll(page, way)));
    }
    for (let run = 0; run < RUNS; run++) await inNewWindow(browser, database(), scrollOnce);
    note(`Blank cells, scrolling ${work}: longest`, median(runs.map(({ longest }) => longest)), { limit: 150 });
    note('The same, in all over 120 steps', median(runs.map(({ total }) => total)), {});
  });
}
