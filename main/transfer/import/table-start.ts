import type { ImportChoices } from '../../../shared/transfer/import-choices';
import { Profile } from './profile';
import { type RowSource, type SourceCell, type SourceRow, isBlank, textOfCell } from './row-source';

export interface TableStart {
  firstLine: number;
  /** The first row of the table, which may be its header. */
  first: SourceCell[];
  /** The first row above the table that is not empty. */
  title?: SourceRow;
  header: boolean;
  /** Nothing settles whether the first row is a header. */
  isDoubtful: boolean;
}

const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 40;

export async function sampleOf(source: RowSource, firstLine: number = 1): Promise<SourceRow[]> {
  const sample: SourceRow[] = [];
  for await (const rows of source.rows()) {
    for (const row of rows) if (row.line >= firstLine && !row.cells.every(isBlank)) sample.push(row);
    if (sample.length >= SAMPLE_ROWS) break;
  }
  return sample.slice(0, SAMPLE_ROWS);
}

/** The commonest number and how often it comes. A tie goes to the larger. */
export function commonest(numbers: number[]): [number: number, count: number] {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1] || right[0] - left[0])[0] ?? [0, 0];
}

function isData(cell: SourceCell): boolean {
  const profile = new Profile();
  profile.add(cell, 0);
  return profile.kinds.size > 0;
}

function filled({ cells }: SourceRow): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

/** How many rows at the top are a title or remarks: those that fill little of the table's width. */
function titleLength(sample: SourceRow[], shape: RowSource['shape']): number {
  const width = Math.max(...sample.map(filled));
  const [fields] = commonest(sample.map(({ cells }) => cells.length));
  const isShort = (row: SourceRow): boolean => shape === 'fields' && row.cells.length < Math.min(fields, width);
  const isComment = ({ cells }: SourceRow): boolean => /^(#|\/\/) \w/.test(textOfCell(cells[0]));
  // An index column has no heading, as in `,amount`.
  const isSparse = (row: SourceRow): boolean =>
    filled(row) <= width / 2 && !(width === 2 && row.cells.length === 2 && isBlank(row.cells[0]));
  const isSetApart = (index: number): boolean => (sample[index + 1]?.line ?? 0) > (sample[index]?.line ?? 0) + 1;
  const length = sample.findIndex(
    (row, index) =>
      !isSparse(row) &&
      !(isShort(row) && isSetApart(index)) &&
      !(isShort(row) && index + 1 < sample.length && !sample[index + 1]?.cells.some(isData)) &&
      !isComment(row),
  );
  if (length <= 0 || length > MOST_TITLE_ROWS) return 0;
  const isHeader = !sample[length]?.cells.some(isData);
  // Rows that are as wide as the table, or hold numbers, are sparse data unless a header follows them.
  const above = sample.slice(0, length);
  return isHeader || above.every((row) => filled(row) === 1 && !row.cells.some(isData) && (isShort(row) || width > 2))
    ? length
    : 0;
}

/** `isKnownName` tells the column names of the table that the rows are meant for. */
export function findTableStart(
  sample: SourceRow[],
  shape: RowSource['shape'],
  choices: ImportChoices,
  isKnownName?: (name: string) => boolean,
): TableStart {
  const skipped = choices.firstLine === undefined ? titleLength(sample, shape) : 0;
  const [row = { line: 1, cells: [] }, ...body] = sample.slice(skipped);
  const start = {
    firstLine: choices.firstLine ?? row.line,
    first: row.cells,
    title: skipped > 0 ? sample[0] : undefined,
  };
  if (choices.header !== undefined) return { ...start, header: choices.header, isDoubtful: false };
  const names = row.cells.map((cell) => textOfCell(cell).trim());
  if (names.some((name) => isKnownName?.(name))) return { ...start, header: true, isDoubtful: false };
  const below = (ordinal: number): SourceCell[] =>
    body.map(({ cells }) => cells[ordinal] ?? null).filter((cell) => !isBlank(cell));
  const headsData = row.cells.some(
    (cell, ordinal) => !isBlank(cell) && !isData(cell) && below(ordinal).length > 0 && below(ordinal).every(isData),
  );
  const recurs = (name: string, ordinal: number): boolean => below(ordinal).some((cell) => cell === name);
  const isRepeated = names.every((name, ordinal) => name === '' || recurs(name, ordinal));
  const looksLikeData =
    row.cells.some(isData) ||
    (!headsData && !isRepeated && names.some((name, ordinal) => /\S@\S|:\/\//.test(name) || recurs(name, ordinal)));
  return { ...start, header: headsData || !looksLikeData, isDoubtful: looksLikeData };
}
