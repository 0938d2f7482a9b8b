import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, join, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UniqueFileNames, foldedName, safeFileName, textOfFileName } from '../../shared/pictures/file-names';
import { sniffPicture } from '../../shared/pictures/picture';
import { openTab } from '../query/tab';
import { backEnd } from '../support/back-end';
import { copyOfRealData, hasRealData, noRealData, scratchFolder, sqliteFile } from '../support/files';
import { CATEGORY_1_HASH, filesIn, folderWith, images } from './folders';
import { pictureFiles } from './picture-files';

const picture = pictureFiles.png(2, 2);
const PICTURE = `X'${picture.toString('hex')}'`;
const withRows = (rows) => sqliteFile(`CREATE TABLE pictures (name, data BLOB); INSERT INTO pictures VALUES ${rows}`);
const exportFrom = (path, folder, ...options) =>
  images('export', path, 'pictures', 'data', folder, '--key', 'name', ...options);

test.for(['northwind.db', 'Northwind.MDB'])('category 1 of %s is the known bitmap', (name, { skip }) => {
  skip(!hasRealData, noRealData);
  const [path, plain, stored] = [copyOfRealData(name), scratchFolder(), scratchFolder()];
  images('export', path, 'Categories', 'Picture', plain, '--key', 'CategoryID');
  images('export', path, 'Categories', 'Picture', stored, '--key', 'CategoryID', '--stored');
  expect(readdirSync(plain)).toHaveLength(8);
  expect(createHash('sha256').update(filesIn(plain)['1.bmp']).digest('hex')).toBe(CATEGORY_1_HASH);
  expect(filesIn(stored)['1.bin']).toHaveLength(10_746);
});

test('a view without a key gives its 285 tiles', ({ skip }) => {
  skip(!hasRealData, noRealData);
  const folder = scratchFolder();
  const keys = ['zoom_level', 'tile_column', 'tile_row'].flatMap((name) => ['--key', name]);
  images('export', copyOfRealData('plain_1.mbtiles'), 'tiles', 'tile_data', folder, ...keys);
  const files = Object.entries(filesIn(folder));
  expect(
    files.filter(([name, bytes]) => /^\d+-\d+-\d+\.png$/.test(name) && sniffPicture(bytes) === 'png'),
  ).toHaveLength(285);
});

test('no key leads out of the folder, and none takes another’s file', () => {
  const parent = scratchFolder();
  const keys = ['../up', '..\\up', join(parent, 'absolute'), '..', '', 'CON', 'a', 'A', 'a', 'a (2)', 'é'.repeat(500)];
  const rows = [...keys.map((key) => `'${key}'`), 'NULL', "'x' || char(0) || 'y'"].map((key) => `(${key}, ${PICTURE})`);
  expect(exportFrom(withRows(rows), join(parent, 'out')).status).toBe(0);
  expect(readdirSync(parent)).toEqual(['out']);
  const names = readdirSync(join(parent, 'out'));
  expect(new Set(names.map(foldedName)).size).toBe(rows.length);
  expect(names).toEqual(expect.arrayContaining(['%2E.%2Fup.png', '%43ON.png', 'a.png', 'A (2).png', 'x%00y.png']));
});

test('values that are no pictures get other extensions, and NULL gets no file', () => {
  const folder = scratchFolder();
  const { stderr } = exportFrom(withRows(`(1, X'0102'), (2, X''), (3, NULL), (4, 'Ж')`), folder);
  expect(filesIn(folder)).toEqual({ '1.bin': Buffer.of(1, 2), '2.bin': Buffer.of(), '4.txt': Buffer.from('Ж') });
  expect(stderr).toMatch(/3 files written[^]*3 values are not pictures[^]*1 row has no value/);
});

test('an existing file is replaced only when asked', () => {
  const [path, folder] = [withRows(`('a', ${PICTURE}), ('b', ${PICTURE})`), folderWith({ 'a.png': 'mine' })];
  const mine = Buffer.from('mine');
  expect(exportFrom(path, folder)).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.png[^]*--overwrite/) });
  expect(filesIn(folder)).toEqual({ 'a.png': mine, 'b.png': picture });
  expect(exportFrom(path, folder, '--keep-both').status).toBe(0);
  expect(filesIn(folder)).toMatchObject({ 'a.png': mine, 'a (2).png': picture });
  expect(exportFrom(path, folder, '--overwrite').status).toBe(0);
  expect(filesIn(folder)['a.png']).toEqual(picture);
});

test('a link in the folder is not followed', ({ skip }) => {
  skip(process.platform === 'win32', 'making a link needs special rights on Windows');
  const [outside, folder] = [join(folderWith({ kept: 'mine' }), 'kept'), scratchFolder()];
  symlinkSync(outside, join(folder, 'a.png'));
  exportFrom(withRows(`('a', ${PICTURE})`), folder, '--overwrite');
  expect([readFileSync(outside, 'utf8'), filesIn(folder)]).toEqual(['mine', { 'a.png': picture }]);
});

test('the window exports the rows that match, and a cancelled export leaves nothing', async () => {
  const { call, open } = backEnd();
  const { source } = await open(
    sqliteFile(`CREATE TABLE pictures (name, data BLOB); INSERT INTO pictures VALUES ('a', ${PICTURE}), ('b', ${PICTURE});
      CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i, ${PICTURE} FROM n`),
  );
  const folder = scratchFolder();
  const request = { ordinal: 1, keys: [0], folder, form: 'plain', whenExists: 'keepBoth' };
  await call('images.export', { ...request, query: { source: source('pictures'), find: 'b' } });
  const controller = new AbortController();
  const control = { signal: controller.signal, onUpdate: ({ done }) => done > 0 && controller.abort() };
  const endless = call('images.export', { ...request, query: { source: source('endless') } }, control);
  await expect(endless).rejects.toMatchObject({ kind: 'cancelled' });
  expect(filesIn(folder)).toEqual({ 'b.png': picture });
});

test('a query result is saved and exported, also after sorting', async () => {
  const { app, run } = await openTab(sqliteFile());
  const { results } = await run(`SELECT 'a', X'01' UNION ALL SELECT 'b', ${PICTURE}`);
  const source = { kind: 'result', result: results[0].handle };
  const folder = scratchFolder();
  const sorted = { source, sort: [{ ordinal: 0, descending: true }] };
  const [{ key }] = (await app.call('rows.page', { query: sorted, offset: 0, count: 1 })).rows;
  const address = { query: sorted, key, position: 0, ordinal: 1 };
  await app.call('images.save', { source: { address }, form: 'plain', path: join(folder, 'first') });
  await app.call('images.export', {
    query: { source },
    ordinal: 1,
    keys: [],
    folder,
    form: 'plain',
    whenExists: 'skip',
  });
  expect(filesIn(folder)).toEqual({ first: picture, '1.bin': Buffer.of(1), '2.png': picture });
});

const awkward = fc.string({
  unit: fc.oneof(fc.constantFrom(...'./\\ %:2Fé', 'nul', '\0', '\u202E'), fc.string({ unit: 'binary', maxLength: 1 })),
});

test('any text gives one plain file name, from which the text can be read back', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const name = safeFileName(text);
      expect([basename(name), win32.basename(name)]).toEqual([name, name]);
      expect(name).not.toMatch(/^$|^[. ]|[. ]$|[\p{Cc}<>:"|?*]|^nul(\.|$)/iu);
      if (text !== '') expect(textOfFileName(name)).toBe(text);
    }),
  );
});

test('numbered names never collide', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', 'A', 'a (2)', 'a (3)', 'é', 'e\u0301')), (stems) => {
      const names = new UniqueFileNames(['A (2).PNG']);
      const given = ['A (2).PNG', ...stems.map((stem) => names.take(stem, 'png'))];
      expect(new Set(given.map((name) => name.normalize().toLowerCase())).size).toBe(given.length);
    }),
  );
});
