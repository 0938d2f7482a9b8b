import type { Syntax } from '../../../shared/sql/syntax';
import { tokenize } from '../../../shared/sql/tokens';
import { tryParseValue } from '../../../shared/values/parse';
import { isNumeric } from '../../../shared/values/value';
import { AMOUNT } from '../../data/seam/arithmetic';
import type { Arithmetic, Operand, Operator } from '../../data/seam/dialect';

/** Engines limit how deep an expression nests, and how many arguments a function has. */
const MOST_TOKENS = 150;
/** SQLite reads a number as a float, which keeps this many digits for certain. */
const MOST_DIGITS = 15;
/** The operators that bind less tightly come first. */
const LEVELS: Operator[][] = [
  ['+', '-'],
  ['*', '/'],
];

/** A whole number gets a decimal point, so that it does not divide as an integer. */
function numberOperand(text: string): Operand | undefined {
  const digits = tryParseValue(text, 'decimal');
  if (typeof digits !== 'string') return undefined;
  const [whole = '', fraction = ''] = digits.split('.');
  if (whole.length + fraction.length > MOST_DIGITS) return undefined;
  return { expression: `${whole}.${fraction}`, column: { ...AMOUNT, scale: fraction.length } };
}

function columnOperand(text: string, columns: Operand[]): Operand | undefined {
  const closing = text.at(-1) ?? '';
  const name = /^["[`]/.test(text) ? text.slice(1, -1).replaceAll(closing + closing, closing) : text;
  const alike = columns.filter(({ column }) => column.name.toLowerCase() === name.toLowerCase());
  // Between names that differ only in case, the engine's rules must decide.
  const [found] = alike.length === 1 ? alike : [];
  // A column without a type, such as a view's expression, is taken to hold numbers.
  const isUntyped = found?.column.valueType === 'any' && found.column.dataType === '';
  return found && (isNumeric(found.column.valueType) || isUntyped) ? found : undefined;
}

/** Reads numbers and numeric columns joined by `+ - * /` and parentheses. Nothing for any other SQL. */
export function readArithmetic(sql: string, syntax: Syntax, columns: Operand[]): Arithmetic | undefined {
  const tokens = [...tokenize(sql, syntax)].filter(({ kind }) => kind !== 'comment');
  let at = 0;
  const take = (symbol: string): boolean => tokens[at]?.text === symbol && ++at > 0;

  function readOperand(): Arithmetic | undefined {
    if (take('+')) return readOperand();
    if (take('-')) {
      const [left, right] = [numberOperand('0'), readOperand()];
      return left && right && { operator: '-', left, right };
    }
    if (take('(')) {
      const inner = readLevel(0);
      return take(')') ? inner : undefined;
    }
    const point = take('.') ? '.' : '';
    const { kind, text = '' } = tokens[at++] ?? {};
    if (kind === 'number') return numberOperand(point + text);
    return !point && (kind === 'word' || kind === 'name') ? columnOperand(text, columns) : undefined;
  }

  function readLevel(level: number): Arithmetic | undefined {
    const operators = LEVELS[level];
    if (!operators) return readOperand();
    let left = readLevel(level + 1);
    for (let operator; left && (operator = operators.find(take));) {
      const right = readLevel(level + 1);
      left = right && { operator, left, right };
    }
    return left;
  }

  const arithmetic = tokens.length <= MOST_TOKENS ? readLevel(0) : undefined;
  return at === tokens.length ? arithmetic : undefined;
}
