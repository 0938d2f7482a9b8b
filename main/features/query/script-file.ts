import { createReadStream } from 'node:fs';
import { stat, writeFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { RowglassError, misuse } from '../../../shared/errors';
import type { InputOf } from '../../../shared/ipc/contract';
import type { ScriptFile, ScriptOrigin } from '../../../shared/ipc/query';
import { bytesToText, hasStrayBytes, textToBytes } from '../../../shared/values/stray-bytes';
import { formatSize } from '../../../shared/values/text';
import type { DetectedEncoding } from '../../system/text-files/encoding';
import { decodeText } from '../../system/text-files/read-text';
import { replaceFile } from '../../system/text-files/replace-file';
import { declaredEncoding } from './declared-encoding';

type Decoded = Pick<ScriptFile, 'text'> & Omit<DetectedEncoding, 'encoding'> & Pick<ScriptOrigin, 'encoding'>;

const EDITOR_LIMIT = 16 * 1024 * 1024;
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff|0000feff)/;

function tooLarge(name: string, limit: number): Error {
  const remedy = limit === EDITOR_LIMIT ? 'Run it with “rowglass query --file”, or divide it' : 'Divide it';
  return misuse(
    `${name} is larger than ${formatSize(limit)}, the limit for a script here. ${remedy} into several files.`,
  );
}

/** `limit` is in bytes. */
export async function readScript(source: Readable, name: string, limit: number, given?: string): Promise<Decoded> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge(name, limit);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const bom = BYTE_ORDER_MARK.test(bytes.toString('hex', 0, 4));
  const declared = given ?? (bom ? undefined : declaredEncoding(bytes));
  const { text, encoding, ...found } =
    declared === 'bytes'
      ? ({ text: bytesToText(bytes), encoding: 'utf-8', confidence: 'certain' } as const)
      : await decodeText(bytes, declared);
  if (text.includes('\0')) throw misuse(`${name} is not a text file. Choose a file of SQL.`);
  // DOS tools end a text with Ctrl+Z.
  const ended = text.endsWith('\x1A') ? text.slice(0, -1) : text;
  // SQLite does not end a comment at a lone carriage return, and would take the WHERE on the next line as part of it.
  const script = ended.includes('\n') ? ended : ended.replaceAll('\r', '\n');
  return { ...found, text: script, encoding: { name: encoding, bom, crlf: text.includes('\r\n') } };
}

export async function readScriptFile(path: string, limit: number, encoding?: string): Promise<Decoded> {
  if ((await stat(path)).size > limit) throw tooLarge(path, limit);
  return readScript(createReadStream(path), path, limit, encoding);
}

export async function openScriptFile({ path, encoding: given, fallback }: InputOf<'script.read'>): Promise<ScriptFile> {
  const modified = (await stat(path)).mtimeMs;
  const detected = await readScriptFile(path, EDITOR_LIMIT, given);
  const fallsBack = detected.confidence !== 'certain' && fallback !== undefined && !fallback.startsWith('utf');
  const { encoding, text, confidence } = fallsBack ? await readScriptFile(path, EDITOR_LIMIT, fallback) : detected;
  return { text, confidence, origin: { path, encoding, modified } };
}

/** Keeps a file's encoding and line ends. Text that its code page cannot hold is saved as UTF-8, never as `?`. */
export async function saveScriptFile({
  path,
  text,
  encoding: old,
  modified,
}: InputOf<'script.write'>): Promise<ScriptOrigin> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && modified !== undefined && existing.mtimeMs !== modified) {
    throw new RowglassError('conflict', `Another program has changed ${path} since it was opened here.`);
  }
  const { default: iconv } = await import('iconv-lite');
  const crlf = old?.crlf ?? process.platform === 'win32';
  const content = crlf ? text.replace(/\r?\n/g, '\r\n') : text;
  const isBytes = old?.name === 'utf-8' && !old.bom && hasStrayBytes(content);
  const fits =
    old && iconv.encodingExists(old.name) && iconv.decode(iconv.encode(content, old.name), old.name) === content;
  // Without a mark, the Windows tools that wrote the old file would read the new one in their code page.
  const encoding = fits || isBytes ? old : { name: 'utf-8', bom: old !== undefined, crlf };
  await replaceFile(path, (temporary) =>
    writeFile(
      temporary,
      isBytes ? textToBytes(content) : iconv.encode(content, encoding.name, { addBOM: encoding.bom }),
    ),
  );
  return { path, encoding, modified: (await stat(path)).mtimeMs };
}
