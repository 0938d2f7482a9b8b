import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { RowBatch } from '../../main/data/seam/row-batch';
import { Spool } from '../../main/features/results/spool';
import { scratchFolder } from '../support/files';

test('rows keep their order when the other process stops writing and later batches return to the first file', async () => {
  const spool = new Spool();
  onTestFinished(() => spool.close());
  const path = join(scratchFolder(), 'rest');
  const { bytes } = RowBatch.of([[2n]]);
  writeFileSync(path, bytes);
  await spool.append(RowBatch.of([[1n]]));
  await spool.append(RowBatch.fromBytes(1, { path, offset: 0, length: bytes.length }));
  await spool.append(RowBatch.of([[3n]]));
  expect(await spool.read(0, 3, ([value]) => value)).toEqual([1n, 2n, 3n]);
});
