import { misuse } from '../../shared/errors';
import type { Formula } from '../../shared/ipc/rows';
import type { Syntax } from '../../shared/sql/syntax';
import { tokenize } from '../../shared/sql/tokens';
import type { Column } from '../../shared/values/value';
import type { Provider } from '../providers/provider';

/** A column together with the SQL that reads it. */
export interface Term {
  expression: string;
  column: Column;
}

/** The user's SQL goes inside ours, so it must be one expression that cannot reach past its parentheses. */
function checkExpression(sql: string, syntax: Syntax): void {
  let depth = 0;
  // An unclosed string or comment would swallow this last parenthesis.
  const enclosed = `(${sql}\n)`;
  for (const { kind, text, end } of tokenize(enclosed, syntax)) {
    if (kind === 'parameter' || text === ';')
      throw misuse(`An expression cannot contain “${text}”. Use columns and values only.`);
    if (text === '(') depth++;
    if (text === ')' && --depth === 0 && end < enclosed.length) break;
    if (depth === 0) return;
  }
  throw misuse('The parentheses or quotes of the expression do not match. Close each one that it opens.');
}

export function formulaSql(formula: Formula, { dialect, syntax }: Provider, termOf: (name: string) => Term): string {
  switch (formula.kind) {
    case 'product':
      return `(${dialect.product(formula.factors.map(termOf))})`;
    case 'days':
      return `(${dialect.daysBetween(termOf(formula.from).expression, termOf(formula.to).expression)})`;
    case 'expression':
      checkExpression(formula.sql, syntax);
      return `(${formula.sql}\n)`;
  }
}
