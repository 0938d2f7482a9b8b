import { type Formatting, numberLayout } from '../../../shared/values/format';
import { hasStrayBytes } from '../../../shared/values/stray-bytes';
import { type Value, isDated, isNumeric } from '../../../shared/values/value';
import type { Bindings } from '../../data/classes/statement';
import type { Bind, Dialect, Place } from '../../data/seam/dialect';
import type { Term } from './formula';

/** A column with the format in which the window shows it. */
export type ShownTerm = Term & { formatting?: Formatting };

export function literalPattern(text: string, { likeWildcards }: Dialect): string {
  return [...text].map((sign) => (sign === '\\' || likeWildcards.includes(sign) ? `\\${sign}` : sign)).join('');
}

function dateText(text: string, { format }: Formatting): string {
  const part = (start: number, length: number): string => `SUBSTRING(${text}, ${start}, ${length})`;
  const hasDay = `${part(5, 1)} = '-' AND ${part(8, 1)} = '-'`;
  if (format === 'dateTime')
    return `CASE WHEN ${hasDay} AND ${part(11, 40)} = '' THEN CONCAT(${text}, ' 00:00:00') ELSE ${text} END`;
  const rest = [...'0:.'].reduce((inner, sign) => `REPLACE(${inner}, '${sign}', '')`, part(12, 40));
  return `CASE WHEN ${hasDay} AND ${rest} = '' THEN ${part(1, 10)} ELSE ${text} END`;
}

/** The SQL for what `formattedText` gives. */
function shownText({ expression, column, formatting }: ShownTerm, dialect: Dialect, bind: Bind): string {
  if (dialect.spelled) return dialect.spelled.text({ expression, column }, formatting);
  const { valueType } = column;
  const text = dialect.asText(expression, column);
  if (formatting?.format === 'date' || formatting?.format === 'dateTime') {
    return isDated(valueType) || valueType === 'text' ? dateText(text, formatting) : text;
  }
  const layout = formatting && isNumeric(valueType) ? numberLayout({ ...column, ...formatting }) : undefined;
  if (!layout || formatting?.format === 'plain' || !dialect.numberText) return text;
  const digits = dialect.numberText(expression, column, layout);
  const { currency, isPercent } = layout;
  const signed = currency
    ? `REPLACE(REPLACE(CONCAT('#', ${digits}), '#-', '-#'), '#', ${bind(currency)})`
    : `CONCAT(${digits}, '${isPercent ? '%' : ''}')`;
  return `CASE WHEN ${digits} IS NULL THEN ${text} ELSE ${signed} END`;
}

/** Gives the condition that a column shows the text. That is bound once, however many columns are searched. */
export function textMatcher(
  text: string,
  place: Place,
  dialect: Dialect,
  bindings: Bindings,
): (term: ShownTerm) => string {
  const markers = new Map<Value, string>();
  const bind: Bind = (value) => {
    const marker = markers.get(value) ?? bindings.add(value);
    markers.set(value, marker);
    return marker;
  };
  const { spelled } = dialect;
  if (spelled && hasStrayBytes(text)) return (term) => spelled.hasBytes(term, text, place, bind);
  const pattern = `${place === 'start' ? '' : '%'}${literalPattern(text, dialect)}${place === 'end' ? '' : '%'}`;
  return (term) =>
    spelled && place === 'anywhere'
      ? spelled.contains(term, text, bind, term.formatting)
      : dialect.like(shownText(term, dialect, bind), bind(pattern));
}
