import { SMALL_BINARY } from '../../../shared/values/cell';
import type { Formatting } from '../../../shared/values/format';
import { BOOLEAN_WORDS, holdsDates } from '../../../shared/values/spelling';
import { foldCase } from '../../../shared/values/text';
import { type Column, isNumeric } from '../../../shared/values/value';
import type { Bind, Operand } from '../dialect';

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `ifOther` is for a value that is neither true nor false. */
export function booleanCase(expression: string, ifTrue: string, ifFalse: string, ifOther: string): string {
  const words = (side: 0 | 1): string => [...new Set(BOOLEAN_WORDS.map((pair) => `'${pair[side]}'`))].join(', ');
  const is = (numbers: string, side: 0 | 1): string =>
    `(${expression} IN (${numbers}) OR typeof(${expression}) = 'text' AND lower(${expression}) IN (${words(side)}))`;
  return `CASE WHEN ${is('1, -1', 0)} THEN ${ifTrue} WHEN ${is('0', 1)} THEN ${ifFalse} ELSE ${ifOther} END`;
}

function formatsText({ valueType }: Column, formatting: Formatting | undefined): boolean {
  return formatting !== undefined && (isNumeric(valueType) || formatting.format.startsWith('date'));
}

/** SQLite writes a float otherwise than the window does (1.0e-07), so all but text and integers go through JavaScript. */
export function asText(expression: string, column: Column, formatting?: Formatting): string {
  if (column.isPadded && !formatting) return `rtrim(${expression}, ' ')`;
  const { valueType, spelling } = column;
  const described = JSON.stringify({ valueType, spelling, format: 'plain', ...formatting });
  const shown = `rowglass_shown(${expression}, ${textLiteral(described)})`;
  const text =
    `CASE typeof(${expression}) WHEN 'text' THEN ${formatsText(column, formatting) ? shown : expression} ` +
    `WHEN 'integer' THEN ${formatting || holdsDates(column) ? shown : `CAST(${expression} AS TEXT)`} ` +
    `WHEN 'real' THEN ${shown} WHEN 'blob' THEN CASE WHEN length(${expression}) BETWEEN 1 AND ${SMALL_BINARY} THEN ${shown} END END`;
  return valueType === 'boolean' ? booleanCase(expression, "'true'", "'false'", text) : text;
}

/** LIKE knows the case of ASCII alone, and stops at a NUL. The slower call into JavaScript is made for those cases only. */
export function like(text: string, pattern: string): string {
  return (
    `CASE WHEN octet_length(${pattern}) = length(${pattern}) AND NOT instr(${text}, char(0)) ` +
    `THEN ${text} LIKE ${pattern} ESCAPE '\\' ELSE rowglass_fold(${text}) LIKE rowglass_fold(${pattern}) ESCAPE '\\' END`
  );
}

/** Whether a number, a date or bytes could be shown with this text in them. */
function fitsNonText(folded: string, { currency = '' }: Partial<Formatting> = {}): boolean {
  const signs = `0123456789abcdefx+-.,:% ${foldCase(currency)}`;
  return [...folded].every((sign) => signs.includes(sign)) || '-infinity'.includes(folded);
}

export function contains({ expression, column }: Operand, wanted: string, bind: Bind, formatting?: Formatting): string {
  const folded = foldCase(wanted);
  const fold = /^[ -~]*$/.test(wanted) ? 'lower' : 'rowglass_fold';
  const within = (text: string): string => `instr(${fold}(${text}), ${bind(folded)}) > 0`;
  // A label is a subquery that gives text, and should run only once.
  if (column.valueType === 'text' && column.dataType === '' && !formatting)
    return within(column.isPadded ? asText(expression, column) : expression);
  if (column.valueType === 'boolean' || fitsNonText(folded, formatting))
    return within(asText(expression, column, formatting));
  const stored = `typeof(${expression}) = 'text' AND ${within(expression)}`;
  return formatsText(column, formatting) ? `${stored} AND ${within(asText(expression, column, formatting))}` : stored;
}
