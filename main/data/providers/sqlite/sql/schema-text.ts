import { unquoted } from '../../../../../shared/sql/names';
import { isWord } from '../../../../../shared/sql/statements';
import { type Token, tokenize } from '../../../../../shared/sql/tokens';
import { syntax } from './syntax';

/** A row of `sqlite_schema`. */
export interface SchemaObject {
  type: string;
  name: string;
  sql: string;
}

const BUILT_IN_COLLATIONS = ['binary', 'nocase', 'rtrim'];

export function tokensOf(sql: string): Token[] {
  return Array.from(tokenize(sql, syntax)).filter((token) => token.kind !== 'comment');
}

/** `tokens` are in order, and `origin` is the position of `sql` in the text that they came from. */
export function replaceTokens(
  sql: string,
  tokens: Token[],
  replacement: (token: Token) => string,
  origin: number = 0,
): string {
  let result = '';
  let end = 0;
  for (const token of tokens) {
    result += sql.slice(end, token.start - origin) + replacement(token);
    end = token.end - origin;
  }
  return result + sql.slice(end);
}

/** Every name that the text may refer to, in lower case. */
export function namesIn(sql: string): string[] {
  return tokensOf(sql).map((token) => unquoted(token).toLowerCase());
}

/** The tables and views of these names, and those that the views among them may read. */
export function reachedFrom<Row extends SchemaObject>(names: string[], schema: Row[]): Row[] {
  const readable = schema.filter(({ type }) => type === 'table' || type === 'view');
  const byName = new Map(readable.map((object) => [object.name.toLowerCase(), object]));
  const reached = new Set(names.flatMap((name) => byName.get(name.toLowerCase()) ?? []));
  for (const { type, sql } of reached) {
    if (type === 'view')
      for (const object of namesIn(sql).flatMap((name) => byName.get(name) ?? [])) reached.add(object);
  }
  return [...reached];
}

/** The names after COLLATE that only another program defines, such as Android's LOCALIZED. */
export function missingCollations(sql: string): Token[] {
  if (!/collate/i.test(sql)) return [];
  return tokensOf(sql).filter(
    (token, index, tokens) =>
      isWord(tokens[index - 1], 'COLLATE') && !BUILT_IN_COLLATIONS.includes(unquoted(token).toLowerCase()),
  );
}

export function withBuiltInCollations(sql: string): string {
  return replaceTokens(sql, missingCollations(sql), () => ' NOCASE ');
}

export function collationRemark(definitions: string[]): string | undefined {
  const names = new Set(definitions.flatMap((sql) => missingCollations(sql).map(unquoted)));
  if (names.size === 0) return undefined;
  return (
    `Rowglass lacks the collation ${[...names].join(' and ')}, which belongs to the program that made this database. ` +
    'Text that uses it is sorted and compared by character code, ignoring the case of A to Z, so the order may differ from that program’s.'
  );
}
