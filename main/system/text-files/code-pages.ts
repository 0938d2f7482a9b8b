import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import type { DetectedEncoding, Reading } from './encoding';
import { type Verdict, westernJudge } from './western';

const WESTERN = 'windows-1252';
/** Where they read equally well, the commoner comes first. */
const CODE_PAGES = [
  ...[1250, 1251, 1254, 1252, 1257, 1253].map((number) => `windows-${number}`),
  ...['macintosh', 'cp850', 'iso-8859-2', 'cp852', 'cp866', 'windows-1255', 'windows-1256'],
  ...['shift_jis', 'gb18030', 'big5', 'euc-kr'],
];
const MOST_READINGS = 7;
const SHOWN_WORDS = 3;
const KEPT_WORDS = 2000;
const LONGEST_WORD = 24;
const WORD_END = /[\0- ,;"'()]/;
/** What no language writes: a sign or a capital inside a word, mixed alphabets, a run of accents. */
const GARBLED = new RegExp(
  [
    '[\\p{Cc}\\p{Co}\\uFFFD\\u2500-\\u25FF\\uFF61-\\uFF9F]',
    '(?<=\\p{L})[^\\p{L}\\p{ASCII}]|[^\\p{L}\\p{ASCII}](?=\\p{L})|(?<=\\p{Ll})\\p{Lu}',
    '(?<=[A-Za-z])[^\\P{L}\\p{sc=Latin}]|[^\\P{L}\\p{sc=Latin}](?=[A-Za-z])|[À-ž](?=[À-ž]{2})',
  ].join('|'),
  'gu',
);

/** The bytes of the word around an index, as a string that can be a key. */
function wordAt(bytes: Buffer, text: string, index: number): string {
  let [start, end] = [index, index];
  while (start > 0 && index - start < LONGEST_WORD && !WORD_END.test(text.charAt(start - 1))) start--;
  while (end < text.length && end - start < 2 * LONGEST_WORD && !WORD_END.test(text.charAt(end))) end++;
  return bytes.toString('latin1', start, end);
}

/** The code pages that could be meant, the most readable first, each with what it makes of the first words. */
function readingsOf(words: string[]): Reading[] {
  const bytesOf = (count: number): Buffer => Buffer.from(words.slice(0, count).join(' '), 'latin1');
  const sample = bytesOf(KEPT_WORDS);
  const best = chardet.analyse(sample).find(({ name, confidence }) => confidence > 30 && iconv.encodingExists(name));
  const guess = best && !/^(UTF|ASCII|ISO-8859)/.test(best.name) ? [best.name.toLowerCase()] : [];
  const ranked = [...new Set([...guess, ...CODE_PAGES])]
    .map((encoding) => {
      const text = iconv.decode(sample, encoding);
      return { encoding, text, faults: (text.match(GARBLED)?.length ?? 0) + Number(encoding === WESTERN) / 2 };
    })
    .sort((left, right) => left.faults - right.faults);
  const [{ faults: fewest = 0 } = {}] = ranked;
  // Windows-1252 is always offered, since it is the commonest by far.
  const western = iconv.decode(sample, WESTERN);
  const offered = ranked
    .filter(({ text }, index) => text !== western && ranked.findIndex((other) => other.text === text) === index)
    .filter(({ faults }) => faults <= fewest * 2 + words.length / 4)
    .slice(0, MOST_READINGS - 1);
  return ranked
    .filter((reading) => reading.encoding === WESTERN || offered.includes(reading))
    .map(({ encoding }) => ({
      encoding,
      words: iconv.decode(bytesOf(SHOWN_WORDS), encoding).replace(/\p{Cc}/gu, '�'),
    }));
}

/** Gathers the words outside ASCII from a text that is not Unicode, and tells whether they all read as Western. */
export class CodePageSurvey {
  private readonly words: Record<Verdict, Set<string>> = { western: new Set(), neutral: new Set(), odd: new Set() };
  private rest = Buffer.alloc(0);

  private hasUtf8 = false;

  /** `followsUtf8` where the text before the first chunk has UTF-8 outside ASCII. */
  constructor(private readonly followsUtf8: boolean) {}

  add(chunk: Buffer): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    const end = Math.max(bytes.lastIndexOf(10), bytes.lastIndexOf(13)) + 1 || bytes.length;
    this.judge(bytes.subarray(0, end));
    this.rest = bytes.subarray(end);
  }

  finish(): DetectedEncoding {
    this.judge(this.rest);
    const { western, neutral, odd } = this.words;
    const words = [...new Set([...odd, ...western, ...neutral])];
    // Rare names among more words that are plainly Western are no cause for doubt.
    if (!this.followsUtf8 && !this.hasUtf8 && odd.size * 2 <= western.size) {
      const shown = Buffer.from(words.slice(0, SHOWN_WORDS).join(' '), 'latin1');
      const readings = [{ encoding: WESTERN, words: iconv.decode(shown, WESTERN) }];
      return { encoding: WESTERN, confidence: 'likely', readings };
    }
    const readings = readingsOf(words);
    const strays = words.map((word) => Buffer.from(word, 'latin1')).filter((bytes) => !isUtf8(bytes));
    const isMixed = this.followsUtf8 || (this.hasUtf8 && strays.length * 2 <= words.length);
    const damage = isMixed ? strays[0]?.toString() : undefined;
    return { encoding: readings[0]?.encoding ?? WESTERN, confidence: 'doubtful', readings, damage };
  }

  private judge(bytes: Buffer): void {
    if (this.words.odd.size >= KEPT_WORDS) return;
    const text = iconv.decode(bytes, WESTERN);
    const verdictAt = westernJudge(text);
    this.hasUtf8 ||= /[ÂÃ][\x80-\xbf]|â\x80[\x80-\xbf]/.test(bytes.toString('latin1'));
    for (const { index } of text.matchAll(/\P{ASCII}/gu)) {
      const words = this.words[verdictAt(index)];
      if (words.size < KEPT_WORDS) words.add(wordAt(bytes, text, index));
    }
  }
}
