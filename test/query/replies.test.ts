import { expect, test } from 'vitest';
import { Replies } from '../../main/data/isolation/replies';
import { EventQueue } from '../../main/data/seam/event-queue';

/** A long read from a server, after which `rest` more batches have arrived and nothing else. */
async function longRead(rest) {
  const queue = new EventQueue({ pause: () => undefined, resume: () => undefined });
  const replies = new Replies({ next: () => queue.next(), cancel: () => undefined });
  const send = (batches) => Array.from({ length: batches }, () => queue.addRow(['large'.repeat(300_000)]));
  for (let reply = 0; reply < 12; reply++) {
    send(1);
    await replies.next();
  }
  for (let row = 0; row < 500 * rest; row++) queue.addRow([BigInt(row)]);
  return { queue, nextCounts: async () => (await replies.next()).map(({ type, count }) => count ?? type) };
}

test('rows are not held back by a server that pauses after them, and what follows is not lost', async () => {
  const { queue, nextCounts } = await longRead(2);
  expect(await nextCounts()).toEqual([500, 500]);
  queue.add({ type: 'end', inTransaction: false });
  expect(await nextCounts()).toEqual(['end']);
});

test('rows that came before a lost connection are delivered before the failure', async () => {
  const { queue, nextCounts } = await longRead(1);
  queue.fail(new Error('lost'));
  expect(await nextCounts()).toEqual([500]);
  await expect(nextCounts()).rejects.toThrow('lost');
});
