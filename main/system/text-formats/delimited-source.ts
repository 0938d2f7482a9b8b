import { SEPARATOR_NAMES } from '../../../shared/transfer/export-formats';
import type { ImportChoices, Remark } from '../../../shared/transfer/import-choices';
import { formatCount } from '../../../shared/values/text';
import { type RowSource, type SourceRow, commonest, isBlank, quoted, textOfCell } from '../file-tables/row-source';
import { DelimitedParser, type Delimiting } from './delimited-parser';
import { parseText } from './parse-text';
import type { TextFile } from './text-file';

/** Where they fit equally well, the one that is rarest in ordinary text comes first. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 200;
/** Excel's way to state the separator. */
const DECLARATION = /^"?sep=(.)"?[\r\n]/i;

/** As far as they can be read. */
function firstRows({ head, isShort }: TextFile, delimiting: Delimiting, firstLine: number): SourceRow[] {
  const rows: SourceRow[] = [];
  try {
    new DelimitedParser(delimiting).parse(head, isShort, rows);
  } catch {
    // The rows before the fault tell how well this way fits, and the real reading reports it.
  }
  return rows.filter(({ line, cells }) => line >= firstLine && !cells.every(isBlank)).slice(0, SAMPLE_ROWS);
}

/** The separators that split the most rows into equally many fields. An empty one says that there may be one column. */
function likelySeparators(read: (separator: string) => SourceRow[]): string[] {
  const scores = SEPARATORS.map((separator) => {
    const rows = read(separator);
    const widths = rows.map(({ cells }) => cells.length);
    const [width, count] = commonest(widths.filter((fields) => fields > 1));
    // A lone name over values such as `Smith, Ann` is as likely a header as a title.
    const isLone = widths[0] === 1 && !textOfCell(rows[0]?.cells[0]).startsWith('# ');
    const hasLoneHeading = isLone && rows[1]?.line === (rows[0]?.line ?? 0) + 1 && width === 2;
    const isRare = widths[0] === 1 && count * 2 < widths.filter((fields) => fields === 1).length;
    return { separator, count: isRare ? 0 : count, hasLoneHeading, isInFirstRow: widths[0] === width };
  });
  const most = Math.max(...scores.map(({ count }) => count));
  const tied = scores.filter(({ count }) => count === most);
  const best = tied.some(({ isInFirstRow }) => isInFirstRow) ? tied.filter(({ isInFirstRow }) => isInFirstRow) : tied;
  if (most === 0) return [''];
  if (best[0]?.separator === '\t') return ['\t'];
  const separators = best.map(({ separator }) => separator);
  return best[0]?.hasLoneHeading && separators.includes(',') ? [...separators, ''] : separators;
}

/** Spaces after every separator of the first full row, or around its names, are layout. */
function isPadded(rows: SourceRow[], head: string, separator: string): boolean {
  const [width] = commonest(rows.map(({ cells }) => cells.length));
  const lines = head.split(/\r\n?|\n/, 2000);
  const texts = rows
    .filter(({ cells }) => cells.length === width)
    .slice(0, 20)
    .map(({ line }) => lines[line - 1] ?? '');
  const hasPadding = (text: string): boolean => {
    const bare = text.replace(/"[^"]*"/g, 'x');
    return bare.includes(`${separator} `) || bare.includes(` ${separator}`);
  };
  return separator !== '' && texts.length > 0 && texts.every(hasPadding);
}

export function delimitedSource(
  file: TextFile,
  choices: ImportChoices,
): { source: RowSource; settled: Delimiting; questions: Remark[] } {
  const { head } = file;
  const declared = DECLARATION.exec(head)?.[1];
  const quote = choices.quote ?? (/^'[^'\r\n]+'([,;|\t] ?'[^'\r\n]+')+[\r\n]/.test(head) ? 'single' : 'double');
  const read = (separator: string): SourceRow[] =>
    firstRows(file, { separator, quote, trim: true, unaltered: true }, choices.firstLine ?? (declared ? 2 : 1));
  const stated = choices.separator ?? declared;
  const candidates = stated === undefined ? likelySeparators(read) : [stated];
  const [separator = ''] = candidates;
  const sample = read(separator);
  const settled = {
    separator,
    quote,
    trim: choices.trim ?? isPadded(sample, head, separator),
    unaltered: choices.unaltered ?? false,
  };
  const answers = candidates.map((candidate) => ({
    label: SEPARATOR_NAMES[candidate] ?? candidate,
    choices: { separator: candidate },
  }));
  let parser: DelimitedParser | undefined;
  const notes = (): Remark[] => [
    ...(separator === '' && stated === undefined && /\S\s+\S|[:~^]/.test(textOfCell(sample[0]?.cells[0]))
      ? [
          {
            text: 'No comma, semicolon, tab or bar separates the fields, so the file is read as one column.',
            answers: [],
          },
        ]
      : []),
    ...(settled.trim && choices.trim === undefined
      ? [
          {
            text: 'The spaces around fields are left out.',
            answers: [{ label: 'Keep them', choices: { trim: false } }],
          },
        ]
      : []),
    ...(parser?.unguardedLine
      ? [
          {
            text: `The apostrophe before text that looks like a formula is taken off, first in line ${formatCount(parser.unguardedLine)}.`,
            answers: [{ label: 'Keep it', choices: { unaltered: true } }],
          },
        ]
      : []),
  ];
  const source: RowSource = {
    shape: 'fields',
    lineName: 'line',
    // Semicolons are what countries with a decimal comma use.
    usualMark: separator === ';' ? undefined : 'point',
    listsWithCommas: separator === ',' || separator === '',
    notes,
    questions() {
      if (!parser?.clash) return [];
      const { text, line } = parser.clash;
      const found = `The file has ${quoted(text)} both with and without an apostrophe before it, as in line ${formatCount(line)}.`;
      const answers = [{ label: 'Keep the apostrophes', choices: { unaltered: true } }];
      return [{ text: `${found} Taking that off, as after an export, would make the two one value.`, answers }];
    },
    async *rows(onRead) {
      parser = new DelimitedParser(settled);
      for await (const rows of parseText(file.read(onRead), parser))
        yield declared ? rows.filter(({ line }) => line > 1) : rows;
    },
  };
  return {
    source,
    settled,
    questions: answers.length > 1 ? [{ text: 'The file does not show what separates its fields.', answers }] : [],
  };
}
