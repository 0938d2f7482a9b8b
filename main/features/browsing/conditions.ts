import { readFilterValue } from '../../../shared/values/filter-value';
import { roundingEdges } from '../../../shared/values/format';
import { type ChosenUnit, exactCountOf, momentOf, shiftClock, writeClock } from '../../../shared/values/moments';
import { type Period, aroundMillisecond } from '../../../shared/values/period';
import { chosenUnitOf, guidSpellingOf, holdsDecimalText, writeGuid } from '../../../shared/values/spelling';
import { valueText } from '../../../shared/values/text';
import { type Column, type Value, isNumeric } from '../../../shared/values/value';
import type { Bindings } from '../../data/classes/statement';
import { AMOUNT } from '../../data/seam/arithmetic';
import type { Dialect, Sign, Span } from '../../data/seam/dialect';
import type { Term } from './formula';
import { type ShownTerm, literalPattern, textMatcher } from './shown-text';

export const NEVER = '1 = 0';

/** The column's own type lets an index serve, but must not round, cut or recode what the user compares it with. */
export function typeToCompare(column: Column, value: Value): Column {
  const { name, valueType, size = Infinity } = column;
  const mayChange =
    valueType === 'integer' ||
    valueType === 'decimal' ||
    (value instanceof Uint8Array && value.length > size) ||
    (valueType === 'text' && typeof value === 'string' && (value.length > size || /\P{ASCII}/u.test(value)));
  return mayChange ? { name, valueType, dataType: '' } : column;
}

function comparisonSql(term: Term, sign: string, marker: string, value: Value, dialect: Dialect): string {
  const { expression, column } = term;
  const own = dialect.compare?.(term, sign, marker, value);
  return own ?? `${dialect.comparable(expression, column)} ${sign} ${dialect.comparable(marker, column)}`;
}

export function nullableSql({ expression, column }: Term, dialect: Dialect): string {
  return dialect.nullable?.(expression, column) ?? expression;
}

/** The times that compare so with every moment of a period. Nothing where there are none. */
function spanOf({ from, to, isUtc }: Period, sign: Sign): Span | undefined {
  if (sign === '>') return to === undefined ? undefined : { from: to, isUtc };
  return { ...{ '=': { from, to }, '<': { to: from }, '<=': { to }, '>=': { from } }[sign], isUtc };
}

/** Compares a column of a server with a clock, in a type that neither rounds the clock nor keeps an index from serving. */
function clockSql(term: Term, sign: Sign, clock: string, isUtc: boolean, dialect: Dialect, bindings: Bindings): string {
  const { expression, column } = term;
  const { name, valueType, spelling } = column;
  const compare = (side: string, value: string, type: Column['valueType']): string =>
    `${side} ${sign} ${bindings.add(value, { name, valueType: type, dataType: '' })}`;
  if (spelling?.kind === 'date') {
    const layout = { ...spelling.layout, zone: '', ...(clock.endsWith(' 00:00:00') && { clock: 'none' as const }) };
    return compare(dialect.comparable(expression, column), writeClock(clock, { ...layout, digits: 0 }), 'text');
  }
  if (valueType === 'date' && clock.endsWith(' 00:00:00')) return compare(expression, clock.slice(0, 10), 'date');
  if (valueType !== 'datetimeoffset') return compare(expression, clock, valueType === 'time' ? 'time' : 'datetime');
  if (isUtc) return compare(expression, `${clock} +00:00`, valueType);
  const shown = compare(dialect.shownClock?.(expression) ?? `CAST(${expression} AS timestamp)`, clock, 'datetime');
  // No offset reaches a day, so this holds for every match, and gives an index something to seek.
  const outer = sign === '=' ? undefined : shiftClock(clock, (sign.startsWith('<') ? 24 : -24) * 60);
  return outer ? `${compare(expression, `${outer} +00:00`, valueType)} AND ${shown}` : shown;
}

/** Compares the numbers that a column counts time in, so that an index serves on every engine. */
function countSql(
  term: Term,
  sign: Sign,
  clock: string,
  unit: ChosenUnit,
  dialect: Dialect,
  bindings: Bindings,
): string {
  const valueType = isNumeric(term.column.valueType) ? term.column.valueType : 'integer';
  const numbers = { expression: term.expression, column: { ...term.column, valueType, spelling: undefined } };
  return `(${compareSql(numbers, sign, exactCountOf(clock, unit).toFixed(), dialect, bindings)})`;
}

export function periodSql(
  term: Term,
  sign: Sign,
  period: Period,
  given: Value,
  dialect: Dialect,
  bindings: Bindings,
): string {
  const span = spanOf(period, sign);
  if (!span) return NEVER;
  const unit = chosenUnitOf(term.column);
  if (unit) {
    const count = (way: Sign, clock: string): string => countSql(term, way, clock, unit, dialect, bindings);
    // A number beyond the calendar is no date.
    const { from = '0001-01-01 00:00:00', to }: Partial<Span> = period.isInstant ? {} : span;
    const within = `${count('>=', from)} AND ${to ? count('<', to) : count('<=', '9999-12-31 23:59:59.9999999')}`;
    return period.isInstant ? `${within} AND ${count(sign, period.from)}` : within;
  }
  // A value such as 31/12/1997 is no date to a column that holds it, and must still equal itself.
  const stray = sign === '=' && !momentOf(given) ? given : undefined;
  if (dialect.spelled) return dialect.spelled.within(term, { ...span, stray }, (value) => bindings.add(value));
  const { column } = term;
  const compare = (way: Sign, clock: string): string => clockSql(term, way, clock, period.isUtc, dialect, bindings);
  const isMillisecond = column.valueType === 'datetime' && column.scale === 3 && period.from.length <= 23;
  if (period.isInstant && !column.spelling && !isMillisecond) return compare(sign, period.from);
  // A column that counts in three-hundredths of a second shows the nearest millisecond.
  const { from, to } = (period.isInstant && isMillisecond && spanOf(aroundMillisecond(period), sign)) || span;
  const ends = [from && compare('>=', from), to && compare('<', to)].filter(Boolean);
  const within = ends.join(' AND ') || `${term.expression} IS NOT NULL`;
  return stray && column.spelling ? `${within} OR ${storedSql(term, sign, stray, dialect, bindings)}` : within;
}

export function storedSql(term: Term, sign: Sign, value: Value, dialect: Dialect, bindings: Bindings): string {
  return comparisonSql(term, sign, bindings.add(value, typeToCompare(term.column, value)), value, dialect);
}

/** Compares as the format rounds: all from `low` to `high` shows as the filter's value, but for the edge away from zero. */
function roundedSql(
  { expression, column }: Term,
  sign: Sign,
  [low, high]: string[],
  dialect: Dialect,
  bindings: Bindings,
): string {
  const compare = (way: Sign, edge: string = ''): string =>
    `(${compareSql({ expression, column }, way, edge, dialect, bindings)})`;
  const [hasLow, hasHigh] = [!low?.startsWith('-'), high?.startsWith('-')];
  if (sign === '<') return compare(hasLow ? '<' : '<=', low);
  if (sign === '>') return compare(hasHigh ? '>' : '>=', high);
  const ends = [
    sign !== '<=' && compare(hasLow ? '>=' : '>', low),
    sign !== '>=' && compare(hasHigh ? '<=' : '<', high),
  ];
  return ends.filter(Boolean).join(' AND ');
}

/** The edges of the amounts that the term's format shows as this one, where its column can tell them apart. */
export function edgesOf(
  shown: bigint | number | string,
  { column, formatting }: ShownTerm,
  dialect: Dialect,
): [string, string] | undefined {
  const isExact = column.valueType === 'decimal' && (dialect.spelled?.isExactDecimal(column) ?? true);
  return formatting && roundingEdges(shown, { ...column, ...formatting }, isExact);
}

export function compareSql(term: ShownTerm, sign: Sign, given: Value, dialect: Dialect, bindings: Bindings): string {
  const { column } = term;
  const meant = readFilterValue(given, column, sign !== '=');
  const plain = (value: Value): string => storedSql(term, sign, value, dialect, bindings);
  if ('period' in meant) return periodSql(term, sign, meant.period, given, dialect, bindings);
  const edges = meant.kind === 'number' && edgesOf(meant.value, term, dialect);
  if (edges) {
    const rounded = roundedSql(term, sign, edges, dialect, bindings);
    if (column.valueType !== 'float') return rounded;
    // In a float of seven digits, both edges can be the value itself.
    const itself = compareSql(
      { expression: term.expression, column },
      sign.endsWith('=') ? '=' : sign,
      given,
      dialect,
      bindings,
    );
    return `(${rounded}) ${sign.endsWith('=') ? 'OR' : 'AND'} (${itself})`;
  }
  const spelled = dialect.spelled?.compare(term, sign, meant, given, (value) => bindings.add(value));
  if (spelled !== undefined) return spelled;
  if (meant.kind === 'number' && holdsDecimalText(column))
    return `${dialect.sortable?.(term.expression, column)} ${sign} ${bindings.add(valueText(meant.value), AMOUNT)}`;
  if (meant.kind === 'guid' && column.valueType === 'binary') {
    if (sign === '=') return plain(writeGuid(meant.value, guidSpellingOf(column)));
    return `${dialect.asText(term.expression, column)} ${sign} ${bindings.add(meant.value)}`;
  }
  if (column.valueType === 'any' || column.valueType === 'text') return plain(given);
  if (column.valueType !== 'integer' || typeof meant.value !== 'number') return plain(meant.value);
  return comparisonSql(term, sign, bindings.add(meant.value), meant.value, dialect);
}

/** Halves nest, because engines limit the depth of an expression and a plain chain of ORs is as deep as it is long. */
export function anyOf(conditions: string[]): string {
  if (conditions.length <= 1) return conditions[0] ?? NEVER;
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))}) OR (${anyOf(conditions.slice(half))})`;
}

export function findSql(text: string, terms: ShownTerm[], dialect: Dialect, bindings: Bindings): string {
  // A few bytes are shown in hexadecimal. And where any column can hold text, so can one that is declared as binary.
  const mayBeBytes = bindings.columnsHoldAnyType || /^(0?x)?[\da-f]*$/i.test(text);
  const searched = terms.filter(
    ({ column }) => column.valueType !== 'rows' && (column.valueType !== 'binary' || mayBeBytes),
  );
  return anyOf(searched.map(textMatcher(text, 'anywhere', dialect, bindings)));
}

export function startsWithSql(text: string, terms: Term[], dialect: Dialect, bindings: Bindings): string {
  const joined = dialect.joinTexts(terms.map(({ expression, column }) => dialect.asText(expression, column)));
  return dialect.like(joined, bindings.add(`${literalPattern(text, dialect)}%`));
}

/** The rows with these keys. */
export function keysSql(keys: Term[], rows: Value[][], dialect: Dialect, bindings: Bindings): string {
  const [only] = keys;
  if (only && keys.length === 1 && !dialect.compare?.(only, '=', '', null)) {
    const markers = rows.map(([value = null]) => dialect.comparable(bindings.add(value, only.column), only.column));
    return `${dialect.comparable(only.expression, only.column)} IN (${markers.join(', ')})`;
  }
  const equals = (key: Term, value: Value = null): string =>
    comparisonSql(key, '=', bindings.add(value, key.column), value, dialect);
  return anyOf(rows.map((row) => keys.map((key, index) => equals(key, row[index])).join(' AND ')));
}

/** The rows whose key lies beyond one, written so that an index can seek to it. */
export function beyondKeySql(
  keys: Term[],
  row: Value[],
  sign: '>' | '<',
  dialect: Dialect,
  bindings: Bindings,
): string {
  return keys.reduceRight((rest, key, index) => {
    const value = row[index] ?? null;
    const marker = bindings.add(value, key.column);
    const beyond = comparisonSql(key, sign, marker, value, dialect);
    return rest === ''
      ? beyond
      : `${comparisonSql(key, `${sign}=`, marker, value, dialect)} AND (${beyond} OR ${rest})`;
  }, '');
}
