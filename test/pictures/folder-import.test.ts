import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { wrapBitmap } from '../../shared/pictures/picture';
import { localJobContext } from '../../main/data/jobs/job';
import { resolveTarget } from '../../main/data/providers/registry';
import { importFolder } from '../../main/features/pictures/import-folder';
import { backEnd } from '../support/back-end';
import { program } from '../support/browser-host';
import { scratchFolder, sqliteFile } from '../support/files';
import { environment, filesIn, folderWith, images } from './folders';
import { pictureFiles } from './picture-files';

const { png, bmp } = pictureFiles;
const TABLE = 'CREATE TABLE pictures (name TEXT PRIMARY KEY, data BLOB);';
const withRows = (...names) => sqliteFile(`${TABLE} INSERT INTO pictures (name) VALUES ('${names.join("'), ('")}')`);
const importInto = (path, folder, ...options) =>
  images('import', path, 'pictures', 'data', folder, '--key', 'name', ...options);

function stored(path) {
  const database = new Database(path);
  const rows = database.prepare('SELECT name, data FROM pictures WHERE data IS NOT NULL').raw().all();
  database.close();
  return Object.fromEntries(rows);
}

async function windowCall(path, name, folder, options = {}, control = {}) {
  const { call, open } = backEnd();
  const { database, table } = (await open(path)).source('pictures');
  const request = {
    database,
    table,
    column: 'data',
    folder,
    keys: ['name'],
    insert: false,
    keepExisting: false,
    wrap: false,
  };
  return call(name, { ...request, ...options }, control);
}

test('two pictures come back byte for byte, and bad.png is reported by name', () => {
  const pictures = { 'a.bmp': bmp(3, 3), 'é 2.bmp': bmp(5, 2) };
  const [path, out] = [sqliteFile(TABLE), join(scratchFolder(), 'new', 'folder')];
  const { status, stderr } = importInto(path, folderWith({ ...pictures, 'bad.png': 'text' }), '--insert');
  expect(stderr).toContain('Skipped bad.png: Not a picture');
  expect(status).toBe(0);
  expect(images('export', path, 'PICTURES', 'Data', out, '--key', 'NAME').status).toBe(0);
  expect(filesIn(out)).toEqual(pictures);
});

test('the preview gives each file its row, and guesses nothing', async () => {
  const path = withRows('a', 'A', 'Upper', 'whole.png', 'x/y', 'é', 'twice', 'aB', 'Ab', 'padded  ');
  const names = [
    'a.png',
    'upper.PNG',
    'whole.png',
    'x%2Fy.png',
    'e\u0301.png',
    'twice.png',
    'twice.gif',
    'ab.png',
    'padded.png',
    'none.png',
  ];
  const folder = folderWith({ ...Object.fromEntries(names.map((name) => [name, png(1, 1)])), 'Thumbs.db': '' });
  mkdirSync(join(folder, 'subfolder'));
  const { files } = await windowCall(path, 'images.previewImport', folder);
  expect(
    Object.fromEntries(
      files.map(({ name, outcome, detail }) => [
        name.normalize(),
        outcome === 'fill' ? detail.replace('name = ', '') : outcome,
      ]),
    ),
  ).toEqual({
    'a.png': 'a',
    'upper.PNG': 'Upper',
    'whole.png': 'whole.png',
    'x%2Fy.png': 'x/y',
    'é.png': 'é',
    'padded.png': 'padded',
    'twice.png': 'ambiguous',
    'twice.gif': 'ambiguous',
    'ab.png': 'ambiguous',
    'none.png': 'noRow',
    'Thumbs.db': 'notPicture',
  });
  expect(stored(path)).toEqual({});
});

test('values are replaced unless they are to be kept, and wrapped only when asked', async () => {
  const path = withRows('a', 'b', 'c');
  const [first, second] = [bmp(2, 2), bmp(3, 3)];
  importInto(path, folderWith({ 'a.bmp': first, 'c.png': png(1, 1) }), '--wrap');
  const folder = folderWith({ 'a.bmp': second, 'b.bmp': second });
  expect((await windowCall(path, 'images.previewImport', folder)).suitsWrapping).toBe(true);
  expect(importInto(path, folder, '--dry-run').stdout).toBe(
    'a.bmp: Replaces a value: name = a\nb.bmp: Fills an empty cell: name = b\n',
  );
  importInto(path, folder, '--keep-existing');
  expect(stored(path)).toEqual({ a: Buffer.from(wrapBitmap(first)), b: second, c: png(1, 1) });
  importInto(path, folder);
  expect(stored(path).a).toEqual(second);
});

test('a file past the size limit is refused before anything is written', async () => {
  const path = withRows('a', 'b');
  const folder = folderWith({ 'a.png': png(1, 1), 'b.png': png(1, 1) });
  truncateSync(join(folder, 'b.png'), 501 * 1024 * 1024);
  const { status, stderr } = importInto(path, folder);
  expect([status, stored(path)]).toEqual([1, {}]);
  expect(stderr).toMatch(/b\.png does not fit.*500 MB at most/);
  await windowCall(path, 'images.import', folder);
  expect(Object.keys(stored(path))).toEqual(['a']);
});

const shop = sqliteFile(`${TABLE} CREATE VIEW seen AS SELECT * FROM pictures;
  CREATE TABLE needy (id INTEGER PRIMARY KEY, title TEXT NOT NULL, data BLOB);
  CREATE TABLE numbered (id INTEGER PRIMARY KEY, data BLOB)`);
const onePicture = folderWith({ 'a.png': png(1, 1) });

test.each([
  ['pictures', { column: 'photo' }, /no column photo\. It has name, data/],
  ['pictures', { column: 'name' }, /does not hold bytes/],
  ['seen', {}, /is a view/],
  ['pictures', { folder: join(onePicture, 'none') }, /does not exist/],
  ['pictures', { folder: join(onePicture, 'a.png') }, /is a file/],
  ['needy', { keys: ['id'], insert: true }, /needs a value for title/],
  ['numbered', { keys: ['id'], insert: true }, /“a” does not fit id/],
  ['pictures', { target: { ...resolveTarget(shop), readOnly: true } }, /read-only/],
])('a wrong request names its fault: %#', async (name, options, message) => {
  const request = {
    target: resolveTarget(shop),
    table: { schema: '', name },
    column: 'data',
    folder: onePicture,
    keys: ['name'],
  };
  const context = localJobContext(new AbortController().signal, () => undefined);
  await expect(importFolder({ ...request, ...options }, context)).rejects.toThrow(message);
});

test.each([
  [['missing', 'data', onePicture, '--key', 'name'], 1, /no table or view missing/],
  [['pictures', 'data', onePicture, '--key', 'name'], 1, /a\.png: No row has this name[^]*--insert/],
  [['pictures', 'data', onePicture], 2, /--key is missing/],
])('the command line tells failure from wrong usage: %#', (args, status, message) => {
  expect(images('import', shop, ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

/** The third row never finishes going in, and the first two are too large to have stayed in memory. */
function stuckImport() {
  const path = sqliteFile(`${TABLE}
    CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
    CREATE TRIGGER stuck AFTER INSERT ON pictures WHEN new.name = '3' BEGIN SELECT count(*) FROM endless; END`);
  const large = Buffer.concat([png(1, 1), Buffer.alloc(12_000_000)]);
  const folder = folderWith({ '1.png': large, '2.png': large, '3.png': png(1, 1) });
  const isHalfway = () => expect.poll(() => statSync(path).size, { timeout: 30_000 }).toBeGreaterThan(1_000_000);
  return { path, folder, isHalfway };
}

test('killing the program in the middle of an import leaves none of it', async () => {
  const { path, folder, isHalfway } = stuckImport();
  const args = [program, 'images', 'import', path, 'pictures', 'data', folder, '--key', 'name', '--insert'];
  const child = spawn(process.execPath, args, { env: environment });
  const closed = once(child, 'close');
  await isHalfway().finally(() => child.kill('SIGKILL'));
  await closed;
  expect(stored(path)).toEqual({});
});

test('cancelling in the middle of an import leaves none of it', async () => {
  const { path, folder, isHalfway } = stuckImport();
  const controller = new AbortController();
  const running = windowCall(path, 'images.import', folder, { insert: true }, { signal: controller.signal });
  await isHalfway().finally(() => controller.abort());
  await expect(running).rejects.toMatchObject({ kind: 'cancelled' });
  expect(stored(path)).toEqual({});
});
