import { misuse } from '../../../shared/errors';
import type { Remark } from '../../../shared/transfer/import-choices';
import { detectFileEncoding } from '../../text-files/encoding';
import { streamText } from '../../text-files/read-text';
import { quoted } from './row-source';

export interface TextFile {
  encoding: string;
  /** Its start, from which its layout is guessed. */
  head: string;
  /** `head` is all of it. */
  isShort: boolean;
  questions: Remark[];
  notes: Remark[];
  read(onRead?: (part: number) => void): AsyncIterable<string>;
}

const HEAD_LENGTH = 256 * 1024;
const CODE_PAGES = ['windows-1252', 'windows-1250', 'windows-1251', 'cp850', 'macintosh'];

/** The first word that is not ASCII, which is what shows whether an encoding is right. */
async function tellingWord(path: string, encoding: string): Promise<string> {
  for await (const text of streamText(path, encoding)) {
    const at = text.search(/\P{ASCII}/u);
    if (at < 0) continue;
    const [before, after] = [text.slice(Math.max(at - 12, 0), at), text.slice(at, at + 12)];
    return quoted(`${/\w*$/.exec(before)?.[0]}${/^[^,;|"\t\r\n]*/.exec(after)?.[0]}`);
  }
  return '';
}

async function encodingQuestion(path: string, guess: string): Promise<Remark> {
  const answers = new Map<string, Remark['answers'][number]>();
  for (const encoding of new Set([guess, ...CODE_PAGES])) {
    const word = await tellingWord(path, encoding).catch(() => undefined);
    if (word !== undefined && !answers.has(word))
      answers.set(word, { label: `${word} (${encoding})`, choices: { encoding } });
  }
  return {
    text: 'The file is not valid UTF-8: it is damaged, or in a code page that it does not name.',
    answers: [...answers.values()],
  };
}

export async function openTextFile(
  path: string,
  size: number,
  given: string | undefined,
  signal: AbortSignal,
): Promise<TextFile> {
  const { encoding, confidence } = given
    ? { encoding: given, confidence: 'certain' }
    : await detectFileEncoding(path, signal);
  const read: TextFile['read'] = (onRead) => streamText(path, encoding, (bytes) => onRead?.(bytes / size));
  let head = '';
  for await (const text of read()) if ((head += text).length >= HEAD_LENGTH) break;
  if (/^[^\r\n]*\0|^%PDF-/.test(head) || (head.slice(0, 200).match(/[^\P{Cc}\t\r\n]/gu)?.length ?? 0) > 20) {
    throw misuse(
      `${path} is not a text file. Choose a CSV, TSV, JSON or XLSX file, and unpack one that is compressed.`,
    );
  }
  const likely = async (): Promise<Remark> => ({
    text: `The file is not Unicode. It is read as ${encoding}, which gives ${await tellingWord(path, encoding)}.`,
    answers: [],
  });
  return {
    encoding,
    head,
    isShort: head.length < HEAD_LENGTH,
    questions: confidence === 'doubtful' ? [await encodingQuestion(path, encoding)] : [],
    notes: confidence === 'likely' ? [await likely()] : [],
    read,
  };
}
