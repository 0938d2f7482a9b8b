import { appendFileSync } from 'node:fs';

const describeError = (error) => error.stack ?? error.message;
const describeMessage = (message) => `${message.text()} (${message.location().url})`;
const isError = (message) => message.type() === 'error';

/**
 * Gives a list that grows by each script error and console error in the pages of a context, from their start.
 * React writes to the console whatever an error boundary catches, and so does the content security policy.
 */
export async function watchFaults(context) {
  const faults = [];
  // `npm test` checks that every file of the built window is loaded by some test.
  const log = process.env.ROWGLASS_TEST_LOADED;
  if (log)
    context.on('request', (request) => request.url().endsWith('.js') && appendFileSync(log, `${request.url()}\n`));
  context.on('weberror', (failure) => faults.push(describeError(failure.error())));
  context.on('console', (message) => isError(message) && faults.push(describeMessage(message)));
  for (const page of context.pages()) {
    faults.push(...(await page.pageErrors()).map(describeError));
    faults.push(...(await page.consoleMessages()).filter(isError).map(describeMessage));
  }
  return faults;
}

/** For a test that causes faults on purpose: takes those that match out of the list, and gives them. */
export function takeFaults(faults, pattern) {
  const taken = faults.filter((fault) => pattern.test(fault));
  faults.splice(0, faults.length, ...faults.filter((fault) => !taken.includes(fault)));
  return taken;
}
