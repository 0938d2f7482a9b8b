import Big from 'big.js';
import type { Column } from '../../../shared/values/value';
import type { Arithmetic, Operand } from './dialect';

/** The column of a computed amount. */
export const AMOUNT: Column = { name: '', dataType: '', valueType: 'decimal' };

/** A quotient seldom ends. It keeps this many decimal places, or as many significant digits if it is small. */
const QUOTIENT_DIGITS = 10;

export function operandsOf(arithmetic: Arithmetic): Operand[] {
  return 'operator' in arithmetic ? [...operandsOf(arithmetic.left), ...operandsOf(arithmetic.right)] : [arithmetic];
}

/** With SQL's own operators. Dividing by zero gives NULL, so that one row does not hide all the others. */
export function infixSql(arithmetic: Arithmetic, operandSql: (operand: Operand) => string): string {
  if (!('operator' in arithmetic)) return operandSql(arithmetic);
  const { operator } = arithmetic;
  const [left, right] = [arithmetic.left, arithmetic.right].map((side) => infixSql(side, operandSql));
  return `(${left} ${operator} ${operator === '/' ? `NULLIF(${right}, 0)` : right})`;
}

const Dividing = Big();

export function quotient(dividend: Big, divisor: Big): Big {
  Dividing.DP = QUOTIENT_DIGITS + Math.max(divisor.e - dividend.e - 1, 0);
  return new Big(new Dividing(dividend).div(divisor));
}
