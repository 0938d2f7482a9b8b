import { isHeadingWord, judgeFirstRow } from './headings';
import { kindOf } from './profile';
import { type RowSource, type SourceRow, commonest, filledOrdinals, isBlank, textOfCell } from './row-source';

const MOST_TITLE_ROWS = 40;
/** More rows of one shape are a table, whatever they hold. */
const MOST_LIKE_ROWS = 8;

function widthOf(row: SourceRow): number {
  return filledOrdinals(row).length;
}

/** The ordinals of its filled cells up to the first gap. */
function firstBlock(row: SourceRow): number[] {
  return filledOrdinals(row).filter((ordinal, index, [first]) => ordinal - index === first);
}

function textsOf({ cells }: SourceRow): string[] {
  return cells.filter((cell) => !isBlank(cell)).map((cell) => textOfCell(cell).trim());
}

function isComment({ cells }: SourceRow): boolean {
  return /^(#+|\/\/) \D/.test(textOfCell(cells[0]));
}

function hasWords(text: string, count: number): boolean {
  return (text.match(/[\p{L}\d]\S*/gu)?.length ?? 0) >= count;
}

/** A comment, a label with a colon, or a lone text of some words. */
function isCaption(row: SourceRow, words: number): boolean {
  const [first = '', ...others] = textsOf(row);
  if (isComment(row) || /\p{L}\.? ?:( |$)/u.test(first)) return true;
  return others.length === 0 && hasWords(first, words) && !row.cells.some(kindOf);
}

/** Tells records from titles, and from pairs such as `Account, 123` and `Printed, 2024-01-31`. */
export function looksLikeData(rows: SourceRow[]): boolean {
  const candidates = rows.filter((row) => !isCaption(row, 4));
  const [lone, records] = [
    candidates.filter((row) => widthOf(row) === 1),
    candidates.filter((row) => widthOf(row) > 1),
  ];
  const loneKinds = lone.flatMap(({ cells }) => cells.flatMap((cell) => kindOf(cell) ?? []));
  if (lone.length > 4 || new Set(loneKinds).size < loneKinds.length) return true;
  const [head, ...body] = records;
  if (!head) return false;
  const startsWithValue = ({ cells }: SourceRow): boolean => kindOf(cells.find((cell) => !isBlank(cell))) !== undefined;
  const isOfOneKind = (ordinal: number): boolean =>
    new Set(body.flatMap(({ cells }) => (isBlank(cells[ordinal]) ? [] : [kindOf(cells[ordinal])]))).size <= 1;
  return (
    records.length > MOST_LIKE_ROWS ||
    records.some(startsWithValue) ||
    (body.length > 0 && textsOf(head).every(isHeadingWord)) ||
    (body.length > 1 && filledOrdinals(head).every(isOfOneKind))
  );
}

/** A row at which the table may start, with the rows around it. */
interface Split {
  above: SourceRow[];
  row: SourceRow;
  below: SourceRow[];
  /** An empty row comes before it. */
  isSetApart: boolean;
  /** How many fields most lines of a text file have. */
  fields: number | undefined;
  /** Whether it is plainly a header, judged by all its cells or by those under another row's. */
  isHeader(under?: SourceRow): boolean;
}

function isNarrower(upper: SourceRow, { row, isSetApart, fields, isHeader }: Split): boolean {
  const [width, full] = [widthOf(upper), widthOf(row)];
  if (isComment(upper)) {
    if (width * 2 <= full || upper.cells.length !== (fields ?? upper.cells.length)) return true;
    // As wide as the table, it is the header, unless a plainer one follows.
    return (textsOf(upper).some((text) => hasWords(text, 3)) || textsOf(row).every(isHeadingWord)) && isHeader();
  }
  // An index column has no heading, as in `,amount`.
  const lacksIndex = isBlank(upper.cells[0]) && upper.cells.length === 2 && row.cells.length === 2;
  const isShort = fields !== undefined && upper.cells.length < Math.min(fields, row.cells.length);
  return (isSetApart || !lacksIndex) && (width * 2 <= full || (width < full && (isSetApart || isShort)));
}

/** Whether the table widens here for good, and not just by a remark or a summary at its side. */
function widens(split: Split): boolean {
  const { above, row, below, isSetApart } = split;
  if (!above.every((upper) => isNarrower(upper, split))) return false;
  const ordinals = filledOrdinals(row);
  const usual = below.map(widthOf).sort((left, right) => left - right)[below.length >> 1] ?? 0;
  if (ordinals.length * 2 <= usual) return false;
  if (above.every(isComment)) return true;
  const block = firstBlock(row);
  const isLone = above.every((upper) => widthOf(upper) === 1);
  const isContinued = (upper: SourceRow): boolean =>
    filledOrdinals(upper).join() === block.join() && !isCaption(upper, 2);
  if (block.length < ordinals.length && above.some((upper) => isContinued(upper) && !(isLone && split.isHeader(upper))))
    return false;
  const used = new Set(above.flatMap(filledOrdinals));
  const widest = Math.max(...above.map(widthOf));
  const wider = below.filter(
    (lower) => widthOf(lower) > widest || ordinals.some((at) => !used.has(at) && !isBlank(lower.cells[at])),
  );
  if (below.length > 0 && wider.length * 2 >= below.length) return true;
  // A table can be empty, or mostly so.
  const isTitled = isSetApart || below.length === 0 || above.every((upper) => isCaption(upper, 2));
  return isLone && isTitled && split.isHeader();
}

function followsTitle({ above, row, isSetApart, fields, isHeader }: Split): boolean {
  if (looksLikeData(above)) return false;
  const others = above.filter((upper) => !isCaption(upper, 2));
  // A summary beside the first record makes that look like a header, which it is not under the true one.
  const isRivalHeader = (upper: SourceRow): boolean =>
    (textsOf(upper).every(isHeadingWord) || (widthOf(upper) > 1 && upper.line === row.line - 1)) && !isHeader(upper);
  const isList = !isSetApart && others.filter((upper) => widthOf(upper) === 1).length > 1;
  // A table under a title starts below it. A summary starts beside the rows that it sums up.
  const block = firstBlock(row);
  const isBeside = (upper: SourceRow): boolean =>
    block.length <= widthOf(upper) || (block[0] ?? 0) > (filledOrdinals(upper).at(-1) ?? 0);
  if (isList || others.filter(isBeside).length > 1 || others.some(isRivalHeader)) return false;
  if (others.length === 0 || isHeader()) return true;
  const [only, second] = above;
  if (!only || second || widthOf(only) > 1 || only.cells.some(kindOf)) return false;
  return isSetApart || only.cells.length < (fields ?? 0) || !row.cells.some(kindOf);
}

/**
 * How many rows at the top are plainly a title or remarks. A `rival` is a later row at which the table could start
 * as well, under rows that may be data.
 */
export function findTitle(
  sample: SourceRow[],
  shape: RowSource['shape'],
  isKnownName: (name: string) => boolean,
): { length: number; rival?: SourceRow } {
  const fields = shape === 'fields' ? commonest(sample.map(({ cells }) => cells.length))[0] : undefined;
  let found: ReturnType<typeof findTitle> = { length: 0 };
  for (const [index, row] of sample.slice(0, MOST_TITLE_ROWS + 1).entries()) {
    const [above, below] = [sample.slice(0, index), sample.slice(index + 1)];
    const isSetApart = row.line > (above.at(-1)?.line ?? 0) + 1;
    const isHeader = (under: SourceRow = row): boolean => {
      const cells = row.cells.map((cell, ordinal) => (isBlank(under.cells[ordinal]) ? null : cell));
      return judgeFirstRow({ ...row, cells }, below, isKnownName) === 'names';
    };
    const split = { above, row, below, isSetApart, fields, isHeader };
    if (index === 0 || !widens(split)) continue;
    const table = above.slice(found.length);
    const used = new Set(table.flatMap(filledOrdinals));
    const isSecondTable = (): boolean => filledOrdinals(row).some((ordinal) => used.has(ordinal)) && isHeader();
    if (followsTitle(split)) found = { length: index };
    else if (table.length <= below.length || isSecondTable()) found.rival ??= row;
  }
  return found;
}
