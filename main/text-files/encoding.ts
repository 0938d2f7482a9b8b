import { isUtf8 } from 'node:buffer';
import { readPieces } from './read-pieces';

export interface DetectedEncoding {
  encoding: string;
  /**
   * `certain` for Unicode. A code page leaves no mark: it is `likely` where the text looks Western European, and
   * otherwise `doubtful`, a guess that the user must confirm.
   */
  confidence: 'certain' | 'likely' | 'doubtful';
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

/** Western text has its accented letters singly, among plain ones; other scripts have runs of high bytes. */
async function guessCodePage(sample: Buffer): Promise<DetectedEncoding> {
  const text = sample.toString('latin1');
  const runs = text.match(/[\x80-\xff]+/g) ?? [];
  const longRuns = runs.filter((run) => run.length > 2);
  const isDamagedUtf8 = runs.filter((run) => isUtf8(Buffer.from(run, 'latin1'))).length * 2 >= runs.length;
  // Inside a word, these bytes are letters of a DOS, Mac or Central European code page.
  const hasForeignLetters =
    /[\x81\x8d\x8f\x90\x9d]|[a-z][\x80\x82-\x84\x86-\x89\x8e\x9f\xa3\xa5\xb3\xb9\xbf][a-z]/.test(text);
  if (longRuns.length * 10 <= runs.length && !hasForeignLetters) {
    return { encoding: 'windows-1252', confidence: isDamagedUtf8 ? 'doubtful' : 'likely' };
  }
  const { analyse } = await import('chardet');
  const best = analyse(sample).find(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name));
  const encoding = best?.name.toLowerCase().replace(/^iso-8859-1$/, 'windows-1252') ?? 'windows-1252';
  return { encoding, confidence: 'doubtful' };
}

/** Where the last character that is surely whole ends. */
function wholeLength(bytes: Buffer): number {
  let end = bytes.length;
  while (end > bytes.length - 3 && ((bytes[end - 1] ?? 0) & 0xc0) === 0x80) end--;
  return (bytes[end - 1] ?? 0) >= 0xc0 ? end - 1 : bytes.length;
}

/** Reads to the end unless the start settles it, since the first accented letter can come on the last line. */
export async function detectEncoding(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<DetectedEncoding> {
  let rest: Buffer | undefined;
  for await (const chunk of chunks) {
    const marked = rest ? undefined : markedEncoding(chunk);
    if (marked) return { encoding: marked, confidence: 'certain' };
    const bytes = rest?.length ? Buffer.concat([rest, chunk]) : chunk;
    const end = wholeLength(bytes);
    if (!isUtf8(bytes.subarray(0, end))) return guessCodePage(bytes);
    rest = Buffer.from(bytes.subarray(end));
  }
  return rest && !isUtf8(rest) ? guessCodePage(rest) : { encoding: 'utf-8', confidence: 'certain' };
}

export function detectFileEncoding(path: string, signal?: AbortSignal): Promise<DetectedEncoding> {
  return detectEncoding(readPieces(path, 256 * 1024, signal));
}
