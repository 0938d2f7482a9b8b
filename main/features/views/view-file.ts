import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { messageOf, misuse } from '../../../shared/errors';
import { effectsOf } from '../../../shared/sql/effects';
import { tokenize } from '../../../shared/sql/tokens';
import { formatSize } from '../../../shared/values/text';
import { type SavedView, VIEW_VERSION, isQuery, sqlIn, visibleText } from '../../../shared/views/view';
import { namedViewSchema, savedQuerySchema } from '../../../shared/views/view-schema';
import type { Provider } from '../../data/seam/provider';
import { decodeText } from '../../system/text-files/read-text';
import { replaceFile } from '../../system/text-files/replace-file';

const MOST_BYTES = 4 * 1024 * 1024;
const MOST_REASON_LENGTH = 300;

function notAView(path: string, reason: string): Error {
  const shown = visibleText(reason.slice(0, MOST_REASON_LENGTH)).replace(/\.$/, '');
  return misuse(`${path} cannot be read as a view. ${shown}. Mend it, or export the view again.`);
}

async function readJson(path: string): Promise<unknown> {
  const bytes = await buffer(createReadStream(path, { end: MOST_BYTES }));
  if (bytes.length > MOST_BYTES) throw notAView(path, `It is larger than ${formatSize(MOST_BYTES)}, the limit`);
  const { text, encoding } = await decodeText(bytes);
  // A wrong guess at a code page would change what the filters look for.
  if (!/^utf/i.test(encoding)) throw notAView(path, 'It is not in Unicode: save it as UTF-8');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw notAView(path, `It is not JSON: ${messageOf(error)}`);
  }
}

/** A query is left to the read-only connection that it runs on. Computed columns run on one that is only meant to read. */
function refuseWrites(saved: SavedView, { capabilities, syntax }: Provider, path: string): void {
  if (capabilities.enforcesReadOnly || isQuery(saved)) return;
  for (const { column = '', sql } of sqlIn(saved)) {
    const { write } = effectsOf({ tokens: [...tokenize(`SELECT ${sql}`, syntax)] }, syntax);
    if (write) throw notAView(path, `${write.text} in the computed column ${column} could write to the database`);
  }
}

/** The file is someone else's input. One without a name is named after the file. */
export async function readViewFile(path: string, provider: Provider): Promise<SavedView> {
  const json = await readJson(path);
  if (typeof json !== 'object' || json === null || !('version' in json)) throw notAView(path, 'It has no “version”');
  if (typeof json.version === 'number' && json.version > VIEW_VERSION)
    throw misuse(`${path} was written by a newer Rowglass. Upgrade to open it.`);
  const named = { name: basename(path, extname(path)), ...json };
  const { data, error } = ('sql' in json ? savedQuerySchema : namedViewSchema).safeParse(named);
  if (!data) {
    const { path: place = [], message = '' } = error.issues[0] ?? {};
    throw notAView(path, place.length > 0 ? `At ${place.join('.')}: ${message}` : message);
  }
  refuseWrites(data, provider, path);
  return data;
}

export async function writeViewFile(path: string, { version, name, ...rest }: SavedView): Promise<void> {
  const text = `${JSON.stringify({ version, name, ...rest }, null, 2)}\n`;
  if (Buffer.byteLength(text) > MOST_BYTES)
    throw misuse(`${name} is larger than ${formatSize(MOST_BYTES)}, the limit for a view's file. Make it smaller.`);
  await replaceFile(path, (temporary) => writeFile(temporary, text));
}
