import { isWord } from '../../../../../shared/sql/statements';
import { type Token, tokenize } from '../../../../../shared/sql/tokens';
import type { Column } from '../../../../../shared/values/value';
import { dialect } from '../sql/dialect';
import { syntax } from '../sql/syntax';
import { exactText } from './values';

/** Outside brackets, these show a second statement, or a SELECT whose list cannot be changed safely. */
const NOT_PLAIN = `; SELECT DISTINCT ALL INTO UNION EXCEPT INTERSECT FOR PERCENT TIES INSERT UPDATE DELETE MERGE EXEC
  EXECUTE DECLARE SET PRINT IF WHILE BEGIN COMMIT ROLLBACK SAVE CREATE ALTER DROP TRUNCATE USE GRANT DENY REVOKE
  RAISERROR THROW RETURN GOTO WAITFOR BACKUP RESTORE BULK DBCC KILL CHECKPOINT RECONFIGURE SHUTDOWN OPEN CLOSE
  DEALLOCATE REVERT SETUSER READTEXT WRITETEXT UPDATETEXT TRIGGER ADD`.split(/\s+/);

/** One SELECT whose columns can be learnt without running it, and then asked for as text. */
export interface PlainSelect {
  /** Gives the same columns and no row. */
  probe: string;
  /** `undefined` where that would change more than the types. */
  withExactText(columns: Column[]): string | undefined;
}

/** The tokens outside brackets, with those brackets. */
function outerTokens(text: string): Token[] {
  let depth = 0;
  return [...tokenize(text, syntax)].filter(({ kind, text: spelled }) => {
    if (kind === 'symbol' && spelled === '(') return depth++ === 0;
    if (kind === 'symbol' && spelled === ')') return --depth === 0;
    return depth === 0 && kind !== 'comment';
  });
}

function withoutAlias(item: Token[]): Token[] {
  const [before, last] = item.slice(-2);
  if (item[1]?.text === '=') return item.slice(2);
  if (isWord(before, 'AS')) return item.slice(0, -2);
  const isName = last && ['word', 'name', 'string'].includes(last.kind) && !isWord(last, 'END');
  return isName && (before?.kind !== 'symbol' || before.text === ')') ? item.slice(0, -1) : item;
}

/** ORDER BY would then sort the item's text, or no longer find it. */
function sortsByPlaceOrAlias(order: Token[], item: Token[]): boolean {
  const bare = (token: Token | undefined): string | undefined =>
    token?.text.replace(/^["'[]|["'\]]$/g, '').toLowerCase();
  const alias = withoutAlias(item) === item ? undefined : bare(item[1]?.text === '=' ? item[0] : item.at(-1));
  return order.some(
    (token, index) =>
      bare(token) === alias || (token.kind === 'number' && /^(,|BY)$/i.test(order[index - 1]?.text ?? '')),
  );
}

export function plainSelect(text: string): PlainSelect | undefined {
  const [select, ...tokens] = outerTokens(text);
  if (tokens.at(-1)?.text === ';') tokens.pop();
  if (!isWord(select, 'SELECT') || tokens.some((token) => NOT_PLAIN.includes(token.text.toUpperCase())))
    return undefined;
  const spelled = (part: Token[]): string => text.slice(part[0]?.start ?? 0, part.at(-1)?.end ?? 0);
  const place = (...words: string[]): number => {
    const found = tokens.findIndex((token) => isWord(token, ...words));
    return found < 0 ? tokens.length : found;
  };
  const first = !isWord(tokens[0], 'TOP') ? 0 : tokens[1]?.text === '(' ? 3 : 2;
  const list = tokens.slice(first, place('FROM', 'WHERE', 'GROUP', 'HAVING', 'ORDER', 'OPTION'));
  const order = tokens.slice(place('ORDER'));
  const items: Token[][] = [[]];
  for (const token of list) {
    if (token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  // Assigning to a variable gives no result, and dropping a `?` would renumber the others.
  const assigns = items.some(([name, sign]) => name?.kind === 'parameter' && sign?.text === '=');
  if (list.length === 0 || assigns || spelled(tokens.slice(0, first)).includes('?')) return undefined;

  // Without ORDER BY, FETCH is a statement that moves a cursor.
  if (place('FETCH') < place('ORDER')) return undefined;

  return {
    probe: `SELECT TOP (0) ${spelled(tokens.slice(first, place('ORDER')))}`,
    withExactText(columns): string | undefined {
      const isStar = spelled(list) === '*' && new Set(columns.map(({ name }) => name)).size === columns.length;
      const hasStar = items.some((item) => item.at(-1)?.text === '*');
      if (hasStar ? !isStar : items.length !== columns.length) return undefined;
      const rewritten: string[] = [];
      for (const [index, column] of columns.entries()) {
        const item = items[index] ?? [];
        const whole = isStar ? dialect.quote(column.name) : spelled(item);
        const exact = exactText(isStar ? whole : spelled(withoutAlias(item)), column);
        if (exact && sortsByPlaceOrAlias(order, item)) return undefined;
        rewritten.push(exact ?? whole);
      }
      return `${text.slice(0, list[0]?.start)} ${rewritten.join(', ')} ${text.slice(list.at(-1)?.end)}`;
    },
  };
}
