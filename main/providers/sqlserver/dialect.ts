import type { Column } from '../../../shared/values/value';
import type { Dialect } from '../dialect';
import { asDecimal, calculation, sum } from './arithmetic';
import { numberText } from './number-text';
import { isClr, typeName } from './types';

/** Marked, so that babelfish.ts can tell it from a cast that a user wrote. */
export const SLICED_TYPE = 'varbinary(max) /* to slice */';

const asUnicode = (expression: string): string => `CAST(${expression} AS nvarchar(max))`;
const asBytes = (expression: string): string => `CAST(${expression} AS varbinary(max))`;

/** The types that can be neither compared nor sorted, in one that can. */
function comparable(expression: string, column: Column): string {
  if (/^(n?text|xml|json|vector)$/.test(typeName(column))) return asUnicode(expression);
  return typeName(column) === 'image' || isClr(column) ? asBytes(expression) : expression;
}

/** A pattern with `[%]` for `\%`: both are T-SQL, but Babelfish misreads ESCAPE after a wildcard. */
function bracketed(pattern: string): string {
  return [...'\\[%_'].reduce((inner, special) => `REPLACE(${inner}, N'\\${special}', N'[${special}]')`, pattern);
}

export const dialect: Dialect = {
  quote: (name) => `[${name.replaceAll(']', ']]')}]`,
  transaction: {
    // A level outlasts its transaction, so each one states its own.
    begin: (isolation = 'read committed') =>
      `SET TRANSACTION ISOLATION LEVEL ${isolation.toUpperCase()}; BEGIN TRANSACTION`,
    commit: 'COMMIT TRANSACTION',
    rollback: 'ROLLBACK TRANSACTION',
    save: (name) => `SAVE TRANSACTION ${name}`,
    rollbackTo: (name) => `ROLLBACK TRANSACTION ${name}`,
  },
  page: (order, offset, count) =>
    `ORDER BY ${order.join(', ') || '(SELECT NULL)'} OFFSET ${offset} ROWS FETCH NEXT ${count} ROWS ONLY`,
  selectFirst: (expression, rest) => `SELECT TOP (1) ${expression} ${rest}`,
  count: (expression) => `COUNT_BIG(${expression})`,
  comparable,
  shownClock: (expression) => `CAST(${expression} AS datetime2)`,
  asText(expression, column) {
    switch (column.valueType) {
      case 'boolean':
        return `CASE ${expression} WHEN 1 THEN N'true' WHEN 0 THEN N'false' END`;
      case 'decimal':
        return asUnicode(asDecimal(expression, column));
      case 'datetime':
      case 'datetimeoffset':
        return `CONVERT(nvarchar(40), ${expression}, 121)`;
      case 'binary':
        return `CONVERT(nvarchar(max), ${asBytes(expression)}, 1)`;
      default:
        return /^n(var)?char$/.test(typeName(column)) ? expression : asUnicode(expression);
    }
  },
  numberText: (expression, _column, layout) => numberText(expression, layout),
  like: (text, pattern) => `LOWER(${text}) LIKE LOWER(${bracketed(pattern)})`,
  joinTexts: (texts) => `CAST(${texts.map((text) => `COALESCE(${text}, N'')`).join(" + N' ' + ")} AS nvarchar(4000))`,
  preview(expression, column, length) {
    if (!['text', 'xml', 'json', 'binary'].includes(column.valueType) || column.size !== undefined) return undefined;
    const whole = comparable(expression, column);
    const isBinary = column.valueType === 'binary';
    // LEN leaves out trailing spaces, and some collations count a surrogate pair as one character.
    const size = isBinary ? `DATALENGTH(${expression})` : `LEN(${asUnicode(expression)} + N'.') - 1`;
    const type = isBinary ? `varbinary(${length})` : `nvarchar(${2 * length})`;
    return { start: `CAST(${whole} AS ${type})`, size: `CASE WHEN ${size} > ${length} THEN ${size} END` };
  },
  slice: (expression, _column, start, length) =>
    `SUBSTRING(CAST(${expression} AS ${SLICED_TYPE}), CAST(${start} AS int), CAST(${length} AS int))`,
  daysBetween: (from, to) => `DATEDIFF(day, CAST(${from} AS date), CAST(${to} AS date))`,
  calculation,
  sum,
};
