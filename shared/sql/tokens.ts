/** The lexical rules in which SQL dialects differ. */
export interface Syntax {
  /** The dialect's name in editors and formatters. */
  language: 'sqlite' | 'transactsql' | 'postgresql';
  /** Characters that open a quoted name. */
  nameQuotes: string;
  /** Characters that open a named parameter. */
  parameterPrefixes: string;
  nestedComments: boolean;
  /** `$tag$ … $tag$` and `E'…\'…'`. */
  dollarQuotes: boolean;
  /** A script is divided at lines holding this word; without one, at the end of each statement. */
  batchSeparator?: string;
}

export interface Token {
  kind: 'word' | 'name' | 'string' | 'number' | 'parameter' | 'comment' | 'symbol';
  text: string;
  start: number;
  end: number;
}

const SPACE = /\s+/y;
const WORD = /(?:[A-Za-z_]|#(?=[\w#])|[^\s\p{ASCII}])(?:[\w$#]|[^\s\p{ASCII}])*/uy;
const NAME_TAIL = /(?:[\w$#]|[^\s\p{ASCII}])*/uy;
const NUMBER = /\d[\w.]*/y;
const DIGITS = /\d*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const DOLLAR_TAG = /\$(?:[\p{L}_][\p{L}\d_]*)?\$/uy;
/** PostgreSQL's operators on JSON and arrays, where what follows shows that no parameter is meant. */
const MARKER_LIKE_OPERATOR = /@\?|\?[|&](?![|&])|\?(?=\s*['@$?])|<@(?=ARRAY\b)/iy;

function endOfMatch(pattern: RegExp, sql: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : start;
}

function endOfQuoted(sql: string, start: number, quote: string, backslashes: boolean = false): number {
  for (let at = start + 1; at < sql.length; at++) {
    if (backslashes && sql[at] === '\\') at++;
    else if (sql[at] === quote && sql[++at] !== quote) return at;
  }
  return sql.length;
}

function endOfComment(sql: string, start: number, nested: boolean): number {
  let depth = 1;
  for (let at = start + 2; at < sql.length; at++) {
    if (sql.startsWith('*/', at)) depth--;
    else if (nested && sql.startsWith('/*', at)) depth++;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return sql.length;
}

function scan(sql: string, start: number, syntax: Syntax): [Token['kind'], number] {
  const first = sql.charAt(start);
  const second = sql.charAt(start + 1);
  if (first === '-' && second === '-') return ['comment', endOfMatch(REST_OF_LINE, sql, start)];
  if (first === '/' && second === '*') return ['comment', endOfComment(sql, start, syntax.nestedComments)];
  if (first === "'") return ['string', endOfQuoted(sql, start, first)];
  if (syntax.nameQuotes.includes(first)) return ['name', endOfQuoted(sql, start, first === '[' ? ']' : first)];
  const operatorEnd = syntax.dollarQuotes ? endOfMatch(MARKER_LIKE_OPERATOR, sql, start) : start;
  if (operatorEnd > start) return ['symbol', operatorEnd];
  if (first === '?') return ['parameter', endOfMatch(DIGITS, sql, start + 1)];
  if (first === '@' && second === '@') return ['word', endOfMatch(NAME_TAIL, sql, start + 2)];
  if (syntax.dollarQuotes) {
    if (first.toUpperCase() === 'E' && second === "'") return ['string', endOfQuoted(sql, start + 1, second, true)];
    const tag = sql.slice(start, endOfMatch(DOLLAR_TAG, sql, start));
    if (tag) {
      const close = sql.indexOf(tag, start + tag.length);
      return ['string', close < 0 ? sql.length : close + tag.length];
    }
  }
  if (syntax.parameterPrefixes.includes(first)) {
    const end = endOfMatch(NAME_TAIL, sql, start + 1);
    if (end > start + 1) return ['parameter', end];
  }
  if (first >= '0' && first <= '9') return ['number', endOfMatch(NUMBER, sql, start)];
  const end = endOfMatch(WORD, sql, start);
  return end > start ? ['word', end] : ['symbol', start + 1];
}

/** Never fails: an unclosed string or comment runs to the end, and the engine reports it. */
export function* tokenize(sql: string, syntax: Syntax): Generator<Token, void> {
  for (let start = endOfMatch(SPACE, sql, 0); start < sql.length;) {
    const [kind, end] = scan(sql, start, syntax);
    yield { kind, text: sql.slice(start, end), start, end };
    start = endOfMatch(SPACE, sql, end);
  }
}

/** The one-based line on which an offset lies. */
export function lineAt(sql: string, offset: number): number {
  return sql.slice(0, offset).split(/\r\n|\r|\n/).length;
}
