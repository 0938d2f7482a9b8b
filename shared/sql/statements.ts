import { type Syntax, type Token, tokenize } from './tokens';

export interface Statement {
  /** From its first token to its last, without the closing semicolon. */
  text: string;
  start: number;
  end: number;
  /** Without comments; positions are within the whole script. */
  tokens: Token[];
}

export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === 'word' && words.includes(token.text.toUpperCase());
}

/** A SQLite trigger's or an atomic routine's body holds semicolons of its own. */
function opensBody(tokens: Token[]): boolean {
  if (!isWord(tokens[0], 'CREATE')) return false;
  if (isWord(tokens.at(-1), 'ATOMIC')) return isWord(tokens.at(-2), 'BEGIN');
  return isWord(tokens.at(-1), 'BEGIN') && tokens.slice(1, 3).some((token) => isWord(token, 'TRIGGER'));
}

function opensRuleActions(tokens: Token[]): boolean {
  return isWord(tokens[0], 'CREATE') && isWord(tokens.at(-2), 'DO', 'ALSO', 'INSTEAD');
}

function closesBody(tokens: Token[]): boolean {
  return isWord(tokens.at(-1), 'END') && (tokens.at(-2)?.text === ';' || isWord(tokens.at(-2), 'ATOMIC'));
}

/** Divides a script at the semicolons that end statements. Empty statements are left out. */
export function* splitStatements(sql: string, syntax: Syntax): Generator<Statement, void> {
  let tokens: Token[] = [];
  let inBody = false;
  // The actions of a PostgreSQL rule are statements in parentheses.
  let ruleDepth = 0;
  function* finish(): Generator<Statement, void> {
    const start = tokens[0]?.start;
    const end = tokens.at(-1)?.end;
    if (start !== undefined && end !== undefined) yield { text: sql.slice(start, end), start, end, tokens };
    tokens = [];
  }
  for (const token of tokenize(sql, syntax)) {
    if (token.kind === 'comment') continue;
    if (token.text === ';' && !inBody && ruleDepth <= 0) {
      yield* finish();
      continue;
    }
    tokens.push(token);
    if (token.text === '(' && (ruleDepth > 0 || opensRuleActions(tokens))) ruleDepth++;
    else if (token.text === ')' && ruleDepth > 0) ruleDepth--;
    inBody = inBody ? !closesBody(tokens) : opensBody(tokens);
  }
  yield* finish();
}
