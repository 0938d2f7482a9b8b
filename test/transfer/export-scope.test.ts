import { expect, test } from 'vitest';
import { partOf } from '../../renderer/features/transfer/export-scope';

test.each([true, false])('names are exported only where a key has one: %s', (isNamed) => {
  const scope = { query: { find: 'x', lookups: [{ ordinal: 0 }] }, columns: [{ ordinal: 0, lookup: { isNamed } }] };
  expect(partOf(scope, { labels: true, computed: true }).labels).toBe(isNamed);
});
