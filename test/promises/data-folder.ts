import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder, sqliteFile } from '../support/files';

/** One folder for each release, named by its version. */
export const recordingsFolder = join(import.meta.dirname, 'recordings');

const PATH_PLACEHOLDER = '{{database}}';
const KEY_PLACEHOLDER = 'DATABASE-KEY';

/** The file that is staged: a PNG of one pixel. */
export const LOGO = Buffer.from(
  '89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000c49444154789c63f8cfc0000003010100c9fe92ef0000000049454e44ae426082',
  'hex',
);

export const shopFile = () =>
  realpathSync(sqliteFile(readFileSync(join(import.meta.dirname, 'shop.sql'), 'utf8'), 'shop.db'));

/** How release 0.1.0 names a database's files. A copy on purpose: it must not follow the product's rule. */
const releasedKey = (path) => createHash('sha256').update(path).digest('hex').slice(0, 32);

const inJson = (text) => JSON.stringify(text).slice(1, -1);

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());

function copyFolder(from, to, rename, rewrite) {
  for (const name of filesIn(from)) {
    const [bytes, path] = [readFileSync(join(from, name)), join(to, rename(name))];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, name.endsWith('.json') ? rewrite(bytes.toString()) : bytes);
  }
}

/** Copies a data folder without this machine's path, or the time and process in the name of the changes' folder. */
export function keepDataFolder(home, database, recording) {
  copyFolder(
    home,
    recording,
    (name) => name.replace(releasedKey(database), KEY_PLACEHOLDER).replace(/\d{13}-\d+-/, '1-1-'),
    (text) => text.replaceAll(inJson(database), PATH_PLACEHOLDER),
  );
}

/** A data folder as a release left it, for the database at this path. */
export function releasedDataFolder(version, database) {
  const home = scratchFolder();
  copyFolder(
    join(recordingsFolder, version, 'data'),
    home,
    (name) => name.replace(KEY_PLACEHOLDER, releasedKey(database)),
    (text) => text.replaceAll(PATH_PLACEHOLDER, () => inJson(database)),
  );
  return home;
}
