import Big from 'big.js';
import { AMOUNT, operandsOf, quotient } from '../../../seam/arithmetic';
import type { Arithmetic, Operand } from '../../../seam/dialect';
import { EXACT_DECIMAL } from './values';

/** Division is left until the end, so that a third of 10, times 3, is 10. */
type Fraction = [numerator: Big, denominator: Big];

const ONE = new Big(1);

/** In postfix order, with `#` for each operand. */
function stepsOf(arithmetic: Arithmetic): string {
  return 'operator' in arithmetic ? stepsOf(arithmetic.left) + stepsOf(arithmetic.right) + arithmetic.operator : '#';
}

/** SQLite's own operators work in floats, so a function of ours does the work. */
export function calculation(arithmetic: Arithmetic): Operand {
  const operands = operandsOf(arithmetic).map(({ expression }) => expression);
  return {
    expression: `rowglass_calculate('${stepsOf(arithmetic)}', ${operands.join(', ')})`,
    column: { ...AMOUNT, dataType: EXACT_DECIMAL },
  };
}

function apply(operator: string, [a, b]: Fraction, [c, d]: Fraction): Fraction {
  if (operator === '*') return [a.times(c), b.times(d)];
  if (operator === '/') return [a.times(d), b.times(c)];
  return [a.times(d).plus(b.times(operator === '-' ? c.neg() : c)), b.times(d)];
}

/** NULL where an operand is no number, or a divisor is zero. */
export function calculate(steps: string, operands: (Big | undefined)[]): string | null {
  const stack: Fraction[] = [];
  let next = 0;
  for (const step of steps) {
    if (step === '#') {
      const operand = operands[next++];
      if (!operand) return null;
      stack.push([operand, ONE]);
      continue;
    }
    const [left, right] = stack.splice(-2);
    if (!left || !right || (step === '/' && right[0].eq(0))) return null;
    stack.push(apply(step, left, right));
  }
  const [result] = stack;
  return result ? (result[1].eq(1) ? result[0] : quotient(...result)).toFixed() : null;
}
