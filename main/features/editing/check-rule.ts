import type { Table } from '../../../shared/catalog';
import { nameOf } from '../../../shared/sql/names';
import { isWord } from '../../../shared/sql/statements';
import type { Syntax } from '../../../shared/sql/syntax';
import { type Token, tokenize } from '../../../shared/sql/tokens';
import type { Query } from '../../data/seam/catalog';
import { type Provider, writingOf } from '../../data/seam/provider';

const COMPARISON = /^[<>=!]$/;

/** Servers put brackets around every number and the whole condition. */
function withoutSpareBrackets(tokens: Token[]): Token[] {
  let depth = 0;
  const closesAt = tokens.findIndex(({ text }) => (depth += Number(text === '(') - Number(text === ')')) === 0);
  if (closesAt > 0 && closesAt === tokens.length - 1) return withoutSpareBrackets(tokens.slice(1, -1));
  const isWrapped = (at: number): boolean =>
    tokens[at]?.kind === 'number' &&
    tokens[at - 1]?.text === '(' &&
    tokens[at + 1]?.text === ')' &&
    (tokens[at - 2]?.kind === 'symbol' || isWord(tokens[at - 2], 'AND', 'BETWEEN'));
  return tokens.flatMap((token, at) => {
    if (isWrapped(at)) return { ...token, start: token.start - 1, end: token.end + 1 };
    return isWrapped(at + 1) || isWrapped(at - 1) ? [] : token;
  });
}

/** `([Quantity]>(0))` gives `Quantity > 0`. `subject` is the column that a type's rule calls VALUE. */
function readable(tokens: Token[], syntax: Syntax, subject: string | undefined): string {
  const parts = withoutSpareBrackets(tokens).map((token, at, all) => {
    const last = all[at - 1];
    const name = isWord(token, 'VALUE') ? subject : nameOf(token, syntax);
    const isApart = last && (last.end < token.start || COMPARISON.test(last.text) !== COMPARISON.test(token.text));
    return `${isApart ? ' ' : ''}${name !== undefined && /^[\p{L}\d_]+$/u.test(name) ? name : token.text}`;
  });
  return parts.join('');
}

/** The rule of a violated CHECK as a person would write it, and the columns that it names. */
export async function describeCheck(
  provider: Provider,
  query: Query,
  table: Table,
  constraint: string,
): Promise<{ rule: string; columns: string[] } | undefined> {
  const { syntax } = provider;
  const found = await writingOf(provider)
    .checkRule(query, table, constraint)
    .catch(() => undefined);
  if (!found) return undefined;
  const tokens = [...tokenize(found.condition, syntax)].filter(({ kind }) => kind !== 'comment');
  const names = tokens
    .filter((_, at) => tokens[at + 1]?.text !== '(')
    .map((token) => (nameOf(token, syntax) ?? token.text).toLowerCase());
  const named = table.columns.map(({ name }) => name).filter((name) => names.includes(name.toLowerCase()));
  const rule = readable(tokens, syntax, found.column);
  const isNameless = constraint === found.condition || names[0] === constraint.toLowerCase();
  return { rule: isNameless ? rule : `${rule} (${constraint})`, columns: found.column ? [found.column] : named };
}
