import type { FilterValue } from '../../../../../shared/values/filter-value';
import { type DateUnit, countOf, shiftClock, writeClock } from '../../../../../shared/values/moments';
import { tryParseValue } from '../../../../../shared/values/parse';
import {
  chosenUnitOf,
  guidSpellingOf,
  holdsDates,
  holdsDecimalText,
  holdsGuids,
  unitOfColumn,
  writeGuid,
} from '../../../../../shared/values/spelling';
import { valueText } from '../../../../../shared/values/text';
import { type Column, type Value, isNumeric } from '../../../../../shared/values/value';
import type { Bind, Sign, Span, SpelledValues, Operand } from '../../../seam/dialect';
import { DAY_PATTERN, asText, booleanCase, contains, hasBytes, textLiteral } from './shown-text';
import { isExactDecimal } from './values';

// SQLite orders all numbers before all text, and text before BLOBs. So `x < ''` picks the numbers, and an index serves.
// Each condition here is a range or a list of stored values that an index can find, and then the exact test.

const UNITS: DateUnit[] = ['seconds', 'milliseconds', 'julian'];
const [FIRST_CLOCK, LAST_CLOCK] = ['0001-01-01 00:00:00', '9999-12-31 23:59:59'];

export const decimalKey = (expression: string): string => `rowglass_decimal_key(${expression})`;

/** A date as text that sorts in the order of time, or NULL. The commonest spellings need no call into JavaScript. */
export function clockSql(expression: string, unit: DateUnit | undefined, isUtc: boolean): string {
  const read = `rowglass_${isUtc ? 'utc' : 'clock'}(${expression}, ${unit ? `'${unit}'` : 'NULL'})`;
  return (
    `CASE WHEN ${expression} GLOB '${DAY_PATTERN} ??:??:??' THEN ${expression} ` +
    `WHEN ${expression} GLOB '${DAY_PATTERN}' THEN ${expression} || ' 00:00:00' ELSE ${read} END`
  );
}

function datesWithin({ expression: x, column }: Operand, { from, to, isUtc, stray }: Span, bind: Bind): string {
  // An offset can put the day that is written on either side of the day in UTC.
  const margin = isUtc ? 24 * 60 : 0;
  const first = (from && shiftClock(from, -margin)) ?? FIRST_CLOCK;
  const last = (to && shiftClock(to, margin)) ?? LAST_CLOCK;
  const lastText = last.endsWith(' 00:00:00') ? last.slice(0, 10) : `${last.slice(0, 10)}~`;
  const texts = [from && `${x} >= ${bind(first.slice(0, 10))}`, (to || !from) && `${x} < ${bind(lastText)}`];
  const counts = (column.valueType === 'text' ? [] : UNITS).map(
    (unit) => `${x} BETWEEN ${bind(countOf(first, unit) - 1)} AND ${bind(countOf(last, unit) + 1)}`,
  );
  const clock = clockSql(x, unitOfColumn(column), isUtc);
  const exact = `${clock} >= ${bind(from ?? FIRST_CLOCK)}${to ? ` AND ${clock} < ${bind(to)}` : ''}`;
  // In both halves, because the planner does not look into an OR within an OR.
  const or = stray === undefined ? '' : ` OR ${x} = ${bind(stray)}`;
  return `(${[texts.filter(Boolean).join(' AND '), ...counts].join(' OR ')}${or}) AND (${exact}${or})`;
}

/** A time may be stored without its seconds, and 10:30 sorts before 10:30:00. */
function timesWithin({ expression: x }: Operand, { from = '00:00', to = '24:00', stray }: Span, bind: Bind): string {
  const short = (time: string): string => bind(time.replace(/^(.{5}):00$/, '$1'));
  return `${x} >= ${short(from)} AND ${x} < ${short(to)}${stray === undefined ? '' : ` OR ${x} = ${bind(stray)}`}`;
}

function isNumeral(x: string): string {
  return `typeof(${x}) = 'text' AND ${x} = CAST(${x} AS NUMERIC)`;
}

/** Nothing turns its text into numbers, or its numbers into text. */
function isUntyped({ valueType, dataType, spelling }: Column): boolean {
  return valueType === 'any' || spelling?.kind === 'number' || (isNumeric(valueType) && dataType === '');
}

function compareNumber(
  { expression: x, column }: Operand,
  sign: Sign,
  given: bigint | number | string,
  bind: Bind,
): string {
  // The copy of a query's result holds it as text.
  if (Number.isNaN(given)) return sign === '=' ? `${x} = 'NaN'` : '0';
  const number = bind(typeof given === 'string' ? (tryParseValue(given, 'integer') ?? Number(given)) : given);
  const amongNumbers = `${x} ${sign} ${number}${sign.startsWith('>') ? ` AND ${x} < ''` : ''}`;
  if (!isUntyped(column)) return amongNumbers;
  const text = bind(valueText(given));
  if (sign === '=') return `${x} IN (${number}, ${text})`;
  // Among nothing but text, 2015 is also the start of one such as 2015 Q1.
  const otherwise = column.spelling?.kind === 'text' ? `${x} ${sign} ${text}` : '0';
  const amongTexts = `CASE WHEN ${isNumeral(x)} THEN CAST(${x} AS NUMERIC) ${sign} ${number} ELSE ${otherwise} END`;
  return `${amongNumbers} OR ${x} >= '' AND ${x} < x'' AND ${amongTexts}`;
}

function guidKey({ expression, column }: Operand): string {
  return `lower(trim(${asText(expression, column)}, '{}'))`;
}

function compareGuid(term: Operand, sign: Sign, guid: string, given: Value, bind: Bind): string {
  if (sign !== '=') return `${guidKey(term)} ${sign} ${bind(guid)}`;
  const bytes = writeGuid(guid, { kind: 'guid', bytes: guidSpellingOf(term.column).bytes ?? 'inOrder' });
  const texts = [guid, guid.toUpperCase()].flatMap((text) => [text, `{${text}}`]);
  return `${term.expression} IN (${[given, bytes, ...texts].map((value) => bind(value)).join(', ')})`;
}

function compareBoolean({ expression: x }: Operand, sign: Sign, value: boolean): string {
  const exact = `${booleanCase(x, '1', '0', 'NULL')} ${sign} ${Number(value)}`;
  return sign === '=' ? `(${x} IN (${value ? '1, -1' : '0'}) OR ${x} >= '') AND ${exact}` : exact;
}

function compareUntypedText({ expression: x, column }: Operand, sign: Sign, text: string, bind: Bind): string {
  const bytes = tryParseValue(text, 'binary');
  if (sign !== '=' && bytes && column.spelling?.kind !== 'text') return `${x} >= x'' AND ${x} ${sign} ${bind(bytes)}`;
  if (sign !== '=') {
    const among = `${x} >= '' AND ${x} < x'' AND ${x} ${sign} ${bind(text)}`;
    return column.spelling?.kind === 'text' ? among : `${among} AND NOT (${isNumeral(x)})`;
  }
  // A few bytes are shown in hexadecimal.
  return `${x} IN (${bind(text)}, ${bind(bytes ?? text)})`;
}

function sortKey(term: Operand): string | undefined {
  const { expression: x, column } = term;
  if (holdsDecimalText(column)) return decimalKey(x);
  if (chosenUnitOf(column)) return undefined;
  if (holdsDates(column)) return `coalesce(${clockSql(x, unitOfColumn(column), true)}, ${x})`;
  if (holdsGuids(column)) return `coalesce(${guidKey(term)}, ${x})`;
  if (column.valueType === 'boolean') return booleanCase(x, '1', '0', x);
  if (!isUntyped(column)) return undefined;
  return `CASE WHEN ${isNumeral(x)} THEN CAST(${x} AS NUMERIC) ELSE ${x} END COLLATE ${column.collation ?? 'BINARY'}`;
}

function sortsAsStored({ expression: x, column }: Operand): string {
  const { spelling, valueType } = column;
  if (holdsDecimalText(column)) return '0';
  if (spelling?.kind === 'date') {
    const { unit, layout } = spelling;
    if (unit === 'seconds') return `typeof(${x}) = 'integer' AND ${x} BETWEEN -1e10 AND 1e10`;
    if (unit) return `${x} BETWEEN ${unit === 'julian' ? '1721426 AND 5373484' : '1e11 AND 1e14'}`;
    const pattern = writeClock('2000-01-01 00:00:00', { ...layout, zone: '' }).replace(/\d/g, '?') + layout.zone;
    return `${x} GLOB ${textLiteral(pattern)}`;
  }
  if (spelling?.kind === 'guid') {
    if (spelling.bytes) return spelling.bytes === 'inOrder' ? `typeof(${x}) = 'blob' AND length(${x}) = 16` : '0';
    return `${x} = ${spelling.upper ? 'upper' : 'lower'}(${x}) AND (${x} GLOB '{*') = ${spelling.braces ? 1 : 0}`;
  }
  if (valueType !== 'boolean') return isUntyped(column) ? `NOT (${isNumeral(x)})` : '0';
  if (spelling?.kind !== 'boolean') return `${x} IN (0, 1)`;
  const [yes, no] = [spelling.yes, spelling.no].map((word) => textLiteral(String(word)));
  return `${x} IN (${yes}, ${no}) AND ${spelling.yes > spelling.no ? 1 : 0}`;
}

function compare(term: Operand, sign: Sign, meant: FilterValue, given: Value, bind: Bind): string | undefined {
  const isUntypedText = typeof given === 'string' && isUntyped(term.column);
  switch (meant.kind) {
    case 'boolean':
      return compareBoolean(term, sign, meant.value);
    case 'guid':
      return compareGuid(term, sign, meant.value, given, bind);
    case 'number': {
      if (!isExactDecimal(term.column) && !holdsDecimalText(term.column))
        return compareNumber(term, sign, isUntypedText ? given : meant.value, bind);
      // The key of a number starts with 0, 1 or 2, and a word is its own key.
      const key = decimalKey(term.expression);
      return `${key} ${sign} ${decimalKey(bind(meant.value))}${sign === '=' ? '' : ` AND ${key} BETWEEN '0' AND '3'`}`;
    }
    default:
      return isUntypedText ? compareUntypedText(term, sign, given, bind) : undefined;
  }
}

export const spelled: SpelledValues = {
  isExactDecimal,
  within: (term, span, bind) => (term.column.valueType === 'time' ? timesWithin : datesWithin)(term, span, bind),
  compare,
  text: ({ expression, column }, formatting) => asText(expression, column, formatting),
  contains,
  hasBytes,
  sortKey,
  sortsAsStored,
};
