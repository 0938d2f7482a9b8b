import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backEnd } from '../support/back-end';
import { scratchFolder, sqliteFile } from '../support/files';

test('the system is handed only what this window exported last, and nothing that it might run', async () => {
  const opened = [];
  const opener = { open: async (path) => opened.push(path), showInFolder: async (path) => opened.push(`in ${path}`) };
  const [{ call, open }, other] = [backEnd({ host: { opener } }), backEnd({ host: { opener } })];
  const { handle: database, source } = await open(sqliteFile('CREATE TABLE t (a)'));
  const [csv, script] = ['t.csv', 't.bat'].map((name) => join(scratchFolder(), name));
  const write = (path) =>
    call('transfer.export', {
      database,
      query: { source: source('t') },
      ordinals: [0],
      name: 't',
      format: 'csv',
      path,
    });
  const hand = (path, how = 'open', by = call) => by('host.openWritten', { path, how });

  await expect(hand(csv)).rejects.toThrow('not what this window exported');
  await write(csv);
  await hand(csv);
  await expect(hand(csv, 'open', other.call)).rejects.toThrow('not what this window exported');
  await write(script);
  await expect(hand(csv)).rejects.toThrow('not what this window exported');
  await expect(hand(script)).rejects.toThrow('as a program');
  await hand(script, 'showInFolder');
  rmSync(script);
  await expect(hand(script, 'showInFolder')).rejects.toThrow('moved or deleted');
  expect(opened).toEqual([csv, `in ${script}`]);
});
