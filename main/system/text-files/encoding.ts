import { isAscii, isUtf8 } from 'node:buffer';
import type { CodePageSurvey } from './code-pages';
import { readPieces } from './read-pieces';

/** What one code page makes of the words that tell code pages apart. */
export interface Reading {
  encoding: string;
  words: string;
}

export interface DetectedEncoding {
  encoding: string;
  /**
   * `certain` for Unicode. A code page leaves no mark: it is `likely` where the text looks Western European, and
   * otherwise `doubtful`, a guess that the user must confirm.
   */
  confidence: 'certain' | 'likely' | 'doubtful';
  /** For a code page: the candidates, the likeliest first. */
  readings?: Reading[];
  /** For text that is partly UTF-8, which no candidate reads wholly right: the first word that is not. */
  damage?: string;
}

const MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked) return marked;
  // Without a mark, UTF-16 shows in the zero halves of its digits, separators and line ends.
  const sample = head.subarray(0, 4096);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < Math.max(sample.length / 16, 2) || Math.min(even, odd) * 8 > Math.max(even, odd)) return;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Where the last character that is surely whole ends. */
function wholeLength(bytes: Buffer): number {
  let end = bytes.length;
  while (end > bytes.length - 3 && ((bytes[end - 1] ?? 0) & 0xc0) === 0x80) end--;
  return (bytes[end - 1] ?? 0) >= 0xc0 ? end - 1 : bytes.length;
}

/** Reads to the end unless a mark settles it, since the telling letter can come on the last line. */
export async function detectEncoding(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<DetectedEncoding> {
  let rest: Buffer | undefined;
  let survey: CodePageSurvey | undefined;
  let hasUtf8 = false;
  let before = Buffer.alloc(0);
  const surveyFrom = async (bytes: Buffer): Promise<CodePageSurvey> => {
    const started = new (await import('./code-pages')).CodePageSurvey(hasUtf8);
    started.add(Buffer.concat([before, bytes]));
    return started;
  };
  for await (const chunk of chunks) {
    if (survey) {
      survey.add(chunk);
      continue;
    }
    const marked = rest ? undefined : markedEncoding(chunk);
    if (marked) return { encoding: marked, confidence: 'certain' };
    const bytes = rest?.length ? Buffer.concat([rest, chunk]) : chunk;
    const whole = bytes.subarray(0, wholeLength(bytes));
    if (!isUtf8(whole)) survey = await surveyFrom(bytes);
    hasUtf8 ||= !isAscii(whole);
    // The letters before an accented one are needed to judge it.
    [before, rest] = [Buffer.from(whole.subarray(-40)), Buffer.from(bytes.subarray(whole.length))];
  }
  if (!survey && rest && !isUtf8(rest)) survey = await surveyFrom(rest);
  return survey?.finish() ?? { encoding: 'utf-8', confidence: 'certain' };
}

export function detectFileEncoding(path: string, signal?: AbortSignal): Promise<DetectedEncoding> {
  return detectEncoding(readPieces(path, 256 * 1024, signal));
}

/** Why a text's encoding is in doubt, to follow the file's name. */
export function causeOfDoubt({ damage }: Pick<DetectedEncoding, 'damage'>): string {
  return damage === undefined
    ? 'is not Unicode, and does not name its code page.'
    : `is partly UTF-8, but not in “${damage}”. Mend it there, since a code page garbles the rest.`;
}
