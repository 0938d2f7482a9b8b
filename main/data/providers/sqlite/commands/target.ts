import { basename, extname, resolve } from 'node:path';
import { misuse } from '../../../../../shared/errors';
import type { Keywords } from '../../../targets/connection-string';
import { type Claim, type Target, type TargetReader, namesIn } from '../../../targets/target';
import { Vocabulary, readBoolean, readChoice } from '../../../targets/vocabulary';

export const MEMORY = ':memory:';

/** Those of Microsoft.Data.Sqlite, System.Data.SQLite and the ODBC driver. */
const VOCABULARY = new Vocabulary(
  'SQLite',
  { path: ['Data Source', 'Filename', 'Database'], mode: ['Mode'], readOnly: ['Read Only'], password: ['Password'] },
  (
    'Provider,Driver,Version,Cache,Cache Size,Foreign Keys,Recursive Triggers,Default Timeout,Command Timeout,Timeout,' +
    'Busy Timeout,Pooling,Max Pool Size,Journal Mode,Synchronous,Page Size,Max Page Count,FailIfMissing,New,Compress,' +
    'UseUTF16Encoding,UTF8Encoding,BinaryGUID,DateTimeFormat,DateTimeKind,Legacy Format,Enlist,Vfs,LongNames,NoTXN,SyncPragma,StepAPI'
  ).split(','),
);

const MODES = { readOnly: ['ReadOnly'], writable: ['ReadWrite', 'ReadWriteCreate'], memory: ['Memory'] };
/** A host can be called `orders.db` too, but then a database or a login comes with it. */
const SERVER_KEYWORDS = /^(server|database|initial catalog|user id|uid|user|integrated security|trusted_connection)$/;
const FILE_NAME = /^:memory:$|^[a-z]:[\\/]|^\.\.?\\.*\.|\/|\.(db3?|s3db|sqlite3?|mbtiles|gpkg)$/i;

function fileTarget(file: string, readOnly: boolean = false): Target {
  const path = file === MEMORY ? file : resolve(file);
  return { provider: 'sqlite', title: basename(path, extname(path)), location: path, readOnly, settings: { path } };
}

function claimOf(keywords: Keywords): Claim | false {
  const isOwn = namesIn(keywords).map((name) => /sqlite/i.test(name));
  if (isOwn.length > 0) return isOwn.every(Boolean) ? 'named' : isOwn.at(-1) === true && 'likely';
  if ([...keywords.keys()].some((keyword) => SERVER_KEYWORDS.test(keyword))) return false;
  if (['filename', 'version', 'mode', 'cache'].some((keyword) => keywords.has(keyword))) return 'likely';
  return FILE_NAME.test(keywords.get('data source') ?? keywords.get('datasource') ?? '') && 'likely';
}

function keywordTarget(keywords: Iterable<[string, string]>): Target {
  const { path, mode = 'ReadWrite', readOnly = 'false', password } = VOCABULARY.read(keywords);
  if (!path) throw misuse('The connection string names no file. Add Data Source= and the path of the database.');
  if (password)
    throw misuse('Rowglass cannot open encrypted SQLite files. Decrypt a copy, and open it without Password.');
  if (/\|DataDirectory\|/i.test(path)) {
    throw misuse('|DataDirectory| is a folder of the program that the string came from. Put its path in that place.');
  }
  const access = readChoice('Mode', mode, MODES);
  return fileTarget(access === 'memory' ? MEMORY : path, access === 'readOnly' || readBoolean('Read Only', readOnly));
}

export const targets: TargetReader = {
  claims(source) {
    if (source.form === 'keywords') return claimOf(source.keywords);
    return source.form === 'file' ? 'default' : source.url.protocol === 'sqlite:' && 'named';
  },
  read(source) {
    if (source.form === 'file') return fileTarget(source.path);
    if (source.form === 'keywords') return keywordTarget(source.keywords);
    const { host, pathname, searchParams } = source.url;
    // A Windows drive letter follows the slash that ends the empty host.
    const path = decodeURIComponent(host + pathname).replace(/^\/(?=[a-z]:)/i, '');
    return keywordTarget([['data source', path], ...searchParams]);
  },
};
