import { afterAll, describe, test } from 'vitest';
import { startPostgres, whyMissing } from './postgres';

/** A group of tests that needs Debian's programs. Without them it is skipped with the reason, and in CI it fails. */
export function describeWith(needs, title, define) {
  const reason = whyMissing(needs);
  if (!reason) return describe(title, define);
  if (process.env.CI !== 'true') return test.skip(`${title} (skipped: ${reason})`);
  return test(title, () => Promise.reject(new Error(`${reason}. See .ci/run.`)));
}

/** Defines the same tests for PostgreSQL 18 and 15. `define` is given each one's server, and may be async. */
export function onEachVersion(define, options = {}) {
  for (const version of [18, 15]) {
    describeWith({ version }, `PostgreSQL ${version}`, async () => {
      const server = await startPostgres({ ...options, version });
      afterAll(() => server.close());
      await define(server);
    });
  }
}

/** Within `onEachVersion`: tests through PgBouncer. `define` is given the function that makes a URL go through it. */
export function throughPooler(server, define, settings = {}) {
  describeWith({ pooled: true }, 'through PgBouncer', async () => define(await server.startPooler(settings)));
}
