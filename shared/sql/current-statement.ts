import { type Batch, splitBatches } from './batches';
import { definesCode, isWord } from './statements';
import type { Syntax } from './syntax';
import { type Token, nesting, startsLine, startsPhrase } from './tokens';

export interface Span {
  start: number;
  end: number;
}

/** Words after which an opening word still belongs to the same statement. */
const JOINERS = ['UNION', 'ALL', 'EXCEPT', 'INTERSECT', 'FOR', 'AS', 'THEN', 'ROWS', 'ROW'];

/** The opening words that a statement still has room for after this one. `undefined` stands for any. */
const CONTINUATIONS: Record<string, string[] | undefined> = {
  IF: undefined,
  WHILE: undefined,
  ELSE: undefined,
  WITH: ['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'MERGE'],
  INSERT: ['SELECT', 'EXEC', 'EXECUTE'],
  UPDATE: ['SET'],
  ALTER: ['ALTER', 'DROP', 'SET'],
  VALUES: [],
};

/** Without semicolons, a statement is taken to end only where the next one starts a line. Blocks stay whole. */
function statementsIn(sql: string, { tokens }: Batch, { words }: Syntax): Span[] {
  const spans: Span[] = [];
  let depth = 0;
  let awaited: string[] | undefined;
  tokens.forEach((token: Token, index) => {
    const previous = tokens[index - 1];
    const word = token.kind === 'word' ? token.text.toUpperCase() : '';
    const isFirst = !previous || previous.text === ';';
    const opens = startsPhrase(tokens, index, words.openers) && !(word === 'IF' && isWord(tokens[index - 2], 'DROP'));
    const continues = word === 'ELSE' || word === 'CATCH' || isWord(tokens[index + 1], 'CATCH');
    const isFree = opens && awaited?.includes(word) === false && !isWord(previous, ...JOINERS);
    const last = spans.at(-1);
    const starts = depth <= 0 && !continues && (isFirst || (isFree && startsLine(sql, token.start)));
    if (last && (!starts || token.text === ';')) last.end = token.end;
    else spans.push({ start: token.start, end: token.end });
    if (depth <= 0 && (opens || isFirst || word === 'ELSE' || word === 'VALUES')) {
      awaited = word in CONTINUATIONS ? CONTINUATIONS[word] : [];
    }
    if (word === 'CASE' || (word === 'BEGIN' && !startsPhrase(tokens, index, words.begin))) depth++;
    depth += word === 'END' ? -1 : nesting(token);
  });
  return spans;
}

/** The statement under the cursor; between two, the one that ends on the cursor's line, else the next. */
export function currentStatement(sql: string, cursor: number, syntax: Syntax): Span | undefined {
  let before: Span | undefined;
  for (const batch of splitBatches(sql, syntax)) {
    const isWhole = syntax.words.openers.length === 0 || definesCode(batch.tokens, syntax);
    for (const { start, end } of isWhole ? [batch] : statementsIn(sql, batch, syntax)) {
      if (start > cursor) return before && !/[\r\n]/.test(sql.slice(before.end, cursor)) ? before : { start, end };
      before = { start, end };
    }
  }
  return before;
}
