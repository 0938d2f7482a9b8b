import type { ObjectName } from '../../../../../shared/catalog';
import { isWord } from '../../../../../shared/sql/statements';
import { type Token, tokenize } from '../../../../../shared/sql/tokens';
import type { Query } from '../../../seam/catalog';
import { syntax } from '../sql/syntax';

/** What only the text of a CREATE TABLE tells. */
export interface TableRules {
  /** `name` is what SQLite's error calls it. */
  checks: { name: string; condition: string }[];
  /** Some key is ON CONFLICT REPLACE. */
  replacesRows: boolean;
  /** The columns that are NOT NULL ON CONFLICT REPLACE. */
  replacingNull: string[];
  isStrict: boolean;
}

function unquoted(token: Token | undefined): string | undefined {
  if (token?.kind !== 'name' && token?.kind !== 'string') return undefined;
  const quote = token.text.slice(-1);
  return token.text.slice(1, -1).replaceAll(quote + quote, quote);
}

const spelled = (token: Token | undefined): string | undefined => unquoted(token) ?? token?.text;

export async function readTableRules(query: Query, { name }: ObjectName): Promise<TableRules> {
  const [[text] = []] = await query(`SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = @name`, { name });
  const sql = String(text ?? '');
  const tokens = [...tokenize(sql, syntax)].filter(({ kind }) => kind !== 'comment');
  const rules: TableRules = { checks: [], replacesRows: false, replacingNull: [], isStrict: false };
  let [depth, opened, column] = [0, 0, ''];
  // A constraint's name holds for all that follow it, up to the next comma.
  let constraint: string | undefined;
  for (const [at, token] of tokens.entries()) {
    if (token.text === '(' && ++depth === 2) opened = at;
    if (depth === 1 && (token.text === '(' || token.text === ','))
      [column, constraint] = [spelled(tokens[at + 1]) ?? '', undefined];
    if (depth === 1 && isWord(token, 'CONSTRAINT')) constraint = spelled(tokens[at + 1]);
    if (token.text === ')' && --depth === 1 && isWord(tokens[opened - 1], 'CHECK')) {
      const condition = sql.slice(tokens[opened]?.end, token.start).trim();
      // SQLite calls an unnamed check by its text, or by its first token if that is in quotes.
      rules.checks.push({ name: constraint ?? unquoted(tokens[opened + 1]) ?? condition, condition });
    }
    if (isWord(token, 'REPLACE') && isWord(tokens[at - 1], 'CONFLICT')) {
      if (!isWord(tokens[at - 3], 'NULL')) rules.replacesRows = true;
      else if (isWord(tokens[at - 4], 'NOT')) rules.replacingNull.push(column);
    }
    if (depth === 0 && column !== '' && isWord(token, 'STRICT')) rules.isStrict = true;
  }
  return rules;
}
