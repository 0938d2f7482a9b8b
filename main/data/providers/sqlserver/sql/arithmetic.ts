/**
 * A decimal has 38 digits here, and a float a far wider range. So work with floats is done both ways, and the decimal
 * result is taken where the float result confirms it: then nothing overflows, and nothing small turns into zero.
 */
import type { Column } from '../../../../../shared/values/value';
import { AMOUNT, infixSql, operandsOf } from '../../../seam/arithmetic';
import type { Arithmetic, Operand } from '../../../seam/dialect';
import { rangeOf, typeName } from './types';

/** Below this, a float fits `decimal(24, 10)` even when it is rounded up. */
const LARGEST = '1e13';

const isFloat = ({ column }: Operand): boolean => column.valueType === 'float';
const isSingle = ({ column }: Operand): boolean => typeName(column) === 'real';
const asFloat = ({ expression }: Operand): string => `CAST(${expression} AS float)`;

/** Integers overflow and money rounds when they are multiplied; decimals grow. */
export function asDecimal(expression: string, column: Column): string {
  const digits = String(rangeOf(typeName(column) || 'bigint')?.[1] ?? '').length;
  if (column.valueType === 'integer') return `CAST(${expression} AS decimal(${digits}, 0))`;
  return /money$/.test(typeName(column)) ? `CAST(${expression} AS decimal(${digits}, 4))` : expression;
}

/** A float counts as the digits that it shows: a `real` as 0.15, and not as 0.150000006. */
function asShown(operand: Operand): string {
  if (!isFloat(operand)) return asDecimal(operand.expression, operand.column);
  const float = asFloat(operand);
  const places = `${isSingle(operand) ? 6 : 14} - CAST(FLOOR(LOG10(ABS(${float}) + 1e-20)) AS int)`;
  return `CASE WHEN ABS(${float}) < ${LARGEST} THEN ROUND(CAST(${float} AS decimal(24, 10)), ${places}) END`;
}

/** The result if nothing cancelled out, which the error of floats is in proportion to. */
function magnitudeOf(arithmetic: Arithmetic): string {
  if (!('operator' in arithmetic)) return `ABS(${asFloat(arithmetic)})`;
  const { operator, left, right } = arithmetic;
  if (operator === '/') return `(${magnitudeOf(left)} / NULLIF(ABS(${infixSql(right, asFloat)}), 0))`;
  return `(${magnitudeOf(left)} ${operator === '*' ? '*' : '+'} ${magnitudeOf(right)})`;
}

function confirmed(exact: string, float: string, magnitude: string, operands: Operand[]): string {
  const tolerance = operands.some(isSingle) ? '1e-6' : '1e-12';
  // By way of text, which gives the nearest float.
  const nearest = `CAST(CAST(${exact} AS varchar(50)) AS float)`;
  return `CASE WHEN ${magnitude} >= ${LARGEST} THEN ${float}
    WHEN ABS(${nearest} - ${float}) <= ${magnitude} * ${tolerance} THEN ${nearest} ELSE ${float} END`;
}

export function calculation(arithmetic: Arithmetic, alias?: string): Operand & { join?: string } {
  const operands = operandsOf(arithmetic);
  const exact = infixSql(arithmetic, asShown);
  if (!operands.some(isFloat)) return { expression: `(${exact})`, column: AMOUNT };
  const expression = `(${confirmed(exact, infixSql(arithmetic, asFloat), magnitudeOf(arithmetic), operands)})`;
  const column: Column = { ...AMOUNT, valueType: 'float' };
  if (alias === undefined) return { expression, column };
  // Sums and filters repeat their operand many times, and so would multiply the length of this.
  return { expression: `${alias}.${alias}`, column, join: `CROSS APPLY (SELECT ${expression} AS ${alias}) ${alias}` };
}

export function sum(expression: string, column: Column): string {
  const operand = { expression, column };
  if (column.valueType === 'integer') return `SUM(CAST(${expression} AS decimal(38, 0)))`;
  const exact = `SUM(${asShown(operand)})`;
  if (!isFloat(operand)) return exact;
  return confirmed(exact, `SUM(${asFloat(operand)})`, `SUM(${magnitudeOf(operand)})`, [operand]);
}
