import { isMissing, kindOf } from './profile';
import { type Area, type SourceCell, type SourceRow, filledOrdinals, isBlank, textOfCell } from './row-source';

function wordSet(words: string): Set<string> {
  return new Set(words.split(/\s+/));
}

/** One of these shows a header, since no record holds it as a value. */
const SURE_WORDS = wordSet(`id name names firstname lastname surname username fullname description code key value label
  email sku nom prénom nombre apellido nome naam namn navn nimi vorname nachname bezeichnung jméno název nazwa imię
  nazwisko név isim ad имя название наименование фамилия код όνομα 名前 氏名 姓名 名称 이름`);
/** These can be values too, so a header needs more than one. */
const USUAL_WORDS = wordSet(`first last full title type kind category group class status state city town country region
  county district address street zip postcode phone mobile mail url link website company customer client supplier vendor
  employee manager owner author user person contact department team role job product item article brand model color colour
  size unit price cost amount total quantity qty count number no date day month year time age gender language currency
  note notes comment comments remark remarks text word term definition meaning question answer subject topic task tag tags
  source target from to location place capital parent child file path message summary genre artist album field column
  stadt ort land straße adresse kunde firma artikel typ art bemerkung ville pays statut titre produit ciudad país estado
  tipo producto cidade città paese plaats stad město miasto város şehir город страна адрес статус товар 住所 都市 城市`);
/** `a`, `col2`, `first_name` */
const IDENTIFIER = /^([a-z]|(col|column|field|var|[a-z])[ _]?\d\d?|[a-z]+(_[a-z]+)+)$/i;
/** A heading that lacks one of these, where all its values have it, is not one of them. */
const SURE_TRAITS = [/\d/, /\S@\S|:\/\//];
/** These can differ by chance, as in UK above France and Italy, so they need most columns or many values. */
const CASE_TRAITS = [/^\p{Lu}/u, /\p{Ll}|^.{0,3}$/u, /^\P{Ll}*$/u];
const MANY_VALUES = 30;

/** A first row's cell with the filled cells under it. */
interface Headed {
  name: string;
  isData: boolean;
  values: string[];
  cells: SourceCell[];
}

function headedColumns(row: SourceRow, body: SourceRow[]): Headed[] {
  const ordinals = filledOrdinals(row);
  const columns = ordinals.map((ordinal) => {
    const cells = body.map(({ cells: all }) => all[ordinal] ?? null).filter((cell) => !isBlank(cell));
    return {
      name: textOfCell(row.cells[ordinal]).trim(),
      isData: kindOf(row.cells[ordinal]) !== undefined,
      values: cells.map((cell) => textOfCell(cell).trim()),
      cells,
    };
  });
  // A remark beside the table says nothing about its header.
  const gap = ordinals.findIndex((ordinal, index) => ordinal > (ordinals[index - 1] ?? ordinal) + 1);
  const isRemark = gap > 0 && columns.slice(gap).every(({ values }) => values.length * 2 < body.length);
  return isRemark ? columns.slice(0, gap) : columns;
}

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(?<=\S) ?\(.*\)$/, '')
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

export function isHeadingWord(name: string): boolean {
  const last = name.length > 40 ? '' : (wordsOf(name).at(-1) ?? '');
  return SURE_WORDS.has(last) || USUAL_WORDS.has(last) || IDENTIFIER.test(name);
}

function headsData({ name, isData, cells }: Headed): boolean {
  const isAnswer = /^(y|n|yes|no)$/i.test(name) && cells.some((cell) => kindOf(cell) === 'boolean');
  return !isData && !isAnswer && !isMissing(name) && cells.filter(kindOf).length * 2 > cells.length;
}

function hasHeadingWords(columns: Headed[]): boolean {
  const named = columns.filter(
    ({ name, values }) => isHeadingWord(name) && values.filter(isHeadingWord).length * 2 <= values.length,
  );
  const isSure = ({ name }: Headed): boolean => {
    const words = wordsOf(name);
    return SURE_WORDS.has(words.join('')) || /^(id|name)$/.test(words.at(-1) ?? '');
  };
  const isAlphabet = columns.length > 1 && columns.every(({ name }, index) => parseInt(name, 36) === index + 10);
  return isAlphabet || named.some(isSure) || named.length >= Math.min(2, columns.length);
}

function lacks({ name, values }: Headed, traits: RegExp[], fewestValues: number): boolean {
  const isShared = (trait: RegExp): boolean => values.every((value) => trait.test(value));
  return (
    values.length >= fewestValues && !isMissing(name) && traits.some((trait) => !trait.test(name) && isShared(trait))
  );
}

function isUnlikeItsValues(column: Headed): boolean {
  const { name, values } = column;
  // A few categories, each of which comes again and again, would have come in the first row too.
  const isCategorical = values.length >= MANY_VALUES && new Set(values).size * 10 <= values.length;
  return (
    lacks(column, SURE_TRAITS, 2) ||
    lacks(column, [...CASE_TRAITS, /\S \S/], MANY_VALUES) ||
    (isCategorical && !values.includes(name))
  );
}

/** `names` is beyond doubt. The other two are what a doubtful row looks more like. */
export type FirstRow = 'names' | 'perhapsNames' | 'perhapsData';

/** `isKnownName` tells the column names of the table that the rows are meant for. */
export function judgeFirstRow(row: SourceRow, body: SourceRow[], isKnownName: (name: string) => boolean): FirstRow {
  const columns = headedColumns(row, body);
  if (columns.length === 0 || columns.some(({ name }) => isKnownName(name))) return 'names';
  const hasData = columns.some(({ isData }) => isData);
  const recurs = ({ name, values }: Headed): boolean => values.includes(name);
  // Every name recurs where the header is repeated.
  const isRepeated = columns.every(recurs);
  if (columns.some((column) => (isRepeated || !recurs(column)) && headsData(column)))
    return hasData ? 'perhapsNames' : 'names';
  const isValue = (column: Headed): boolean => /\S@\S|:\/\//.test(column.name) || recurs(column);
  if (hasData || (columns.some(isValue) && !isRepeated)) return 'perhapsData';
  const isPlain =
    (row.isBold && !body[0]?.isBold) ||
    hasHeadingWords(columns) ||
    columns.some(isUnlikeItsValues) ||
    columns.filter((column) => lacks(column, CASE_TRAITS, 1)).length * 2 > columns.length;
  return isPlain ? 'names' : 'perhapsNames';
}

/** Whether `upper` has headings such as Q1 and Q2 that each stand over several headings of `lower`. */
export function isGroupRow(upper: SourceRow, lower: SourceRow, body: SourceRow[], merges: Area[]): boolean {
  const [groups, headings] = [filledOrdinals(upper), filledOrdinals(lower)];
  // A title starts at the table's edge, and stands alone.
  if (lower.line !== upper.line + 1 || (groups.length === 1 && (groups[0] ?? 0) <= (headings[0] ?? 0))) return false;
  const own = merges.filter(({ top, bottom }) => top <= upper.line && upper.line <= bottom);
  const spans = own.some(({ left, right }) => headings.filter((at) => at >= left && at <= right).length > 1);
  if (spans && own.some(({ bottom }) => bottom >= lower.line)) return true;
  const names = headings.map((ordinal) => textOfCell(lower.cells[ordinal]));
  const repeats = new Set(names).size < names.length && groups.length < headings.length;
  return (spans || repeats) && judgeFirstRow(lower, body, () => false) === 'names';
}

/** The columns' names from a header of several rows, or `undefined` where the lower rows only add units or the like. */
export function joinedNames(rows: SourceRow[], merges: Area[]): string[] | undefined {
  const [top, ...lower] = rows;
  if (!top || lower.every((row) => filledOrdinals(row).every((ordinal) => !isBlank(top.cells[ordinal])))) return;
  const partAt = ({ line, cells }: SourceRow, index: number, ordinal: number): string => {
    const hasLower = rows.slice(index + 1).some((row) => !isBlank(row.cells[ordinal]));
    if (!isBlank(cells[ordinal]) || !hasLower) return textOfCell(cells[ordinal]);
    const start = cells.slice(0, ordinal).findLastIndex((cell) => !isBlank(cell));
    const own = merges.filter((merge) => merge.top === line);
    const reaches = own.length === 0 || own.some(({ left, right }) => left === start && right >= ordinal);
    return reaches ? textOfCell(cells[start]) : '';
  };
  const length = Math.max(...rows.map(({ cells }) => cells.length));
  return Array.from({ length }, (_, ordinal) => rows.map((row, index) => partAt(row, index, ordinal)).join(' '));
}
