import { type Statement, isWord, splitStatements } from './statements';
import { type Syntax, type Token, tokenize } from './tokens';

/** What is sent to the engine at once: the text between two `GO` lines, or one statement. */
export interface Batch extends Statement {
  /** The line on which `text` starts. */
  line: number;
  /** `GO 3` runs its batch three times. */
  repeat: number;
}

type Piece = Omit<Batch, 'line'>;

const LINE_BREAK = /\r\n|\r|\n/g;
const ODD_SPACE = /[^\S\p{ASCII}]/u;
const SEPARATOR_TAIL =
  /[^\S\r\n]*(\d*)[^\S\r\n]*;?[^\S\r\n]*(?:--[^\r\n]*|\/\*[^\r\n*]*\*\/[^\S\r\n]*)?(?:\r\n|\r|\n|$)/y;

function countLineBreaks(text: string): number {
  return text.match(LINE_BREAK)?.length ?? 0;
}

export function startsLine(sql: string, offset: number): boolean {
  let at = offset - 1;
  while (at >= 0 && /[^\S\r\n]/.test(sql.charAt(at))) at--;
  return at < 0 || /[\r\n]/.test(sql.charAt(at));
}

/** Comments stay in the text, because a server keeps them with the procedure that they describe. */
function* splitAtSeparator(sql: string, syntax: Syntax, separator: string): Generator<Piece, void> {
  let start = 0;
  let tokens: Token[] = [];
  for (const token of tokenize(sql, syntax)) {
    if (token.kind === 'comment' || token.start < start) continue;
    SEPARATOR_TAIL.lastIndex = token.end;
    const tail = isWord(token, separator) && startsLine(sql, token.start) ? SEPARATOR_TAIL.exec(sql) : null;
    if (!tail) {
      tokens.push(token);
      continue;
    }
    const end = token.start;
    if (tokens.length > 0) yield { text: sql.slice(start, end), start, end, tokens, repeat: Number(tail[1] || 1) };
    start = token.end + tail[0].length;
    tokens = [];
  }
  if (tokens.length > 0) yield { text: sql.slice(start), start, end: sql.length, tokens, repeat: 1 };
}

/** The commands inside SHAPE's braces, and the actions of a rule, can have semicolons of their own. */
function isUnfinished({ tokens }: Statement): boolean {
  const count = (text: string): number => tokens.filter((token) => token.text === text).length;
  if (isWord(tokens[0], 'SHAPE')) return count('{') > count('}');
  const isRule = isWord(tokens[0], 'CREATE') && (isWord(tokens[1], 'RULE') || isWord(tokens[3], 'RULE'));
  return isRule && count('(') > count(')');
}

function* splitAtSemicolons(sql: string, syntax: Syntax): Generator<Piece, void> {
  let open: Statement | undefined;
  for (const next of splitStatements(sql, syntax)) {
    const whole: Statement = open
      ? { ...open, text: sql.slice(open.start, next.end), end: next.end, tokens: [...open.tokens, ...next.tokens] }
      : next;
    open = isUnfinished(whole) ? whole : undefined;
    if (!open) yield { ...whole, repeat: 1 };
  }
  if (open) yield { ...open, repeat: 1 };
}

/** `firstLine` is the line in the editor on which a selection starts. Batches without a token are left out. */
export function* splitBatches(sql: string, syntax: Syntax, firstLine: number = 1): Generator<Batch, void> {
  const { batchSeparator } = syntax;
  const pieces = batchSeparator
    ? splitAtSeparator(sql, syntax, batchSeparator.toUpperCase())
    : splitAtSemicolons(sql, syntax);
  let line = firstLine;
  let counted = 0;
  for (const piece of pieces) {
    line += countLineBreaks(sql.slice(counted, piece.start));
    counted = piece.start;
    yield { ...piece, line };
  }
}

/** The line of one of the batch's tokens; by default of its first. */
export function lineOf(batch: Batch, token: Token | undefined = batch.tokens[0]): number {
  return batch.line + countLineBreaks(batch.text.slice(0, (token?.start ?? batch.start) - batch.start));
}

/** The line of the first space between tokens that looks like a plain one, and that an engine may not take for one. */
export function lineOfOddSpace(batch: Batch): number | undefined {
  const { text, start, tokens } = batch;
  const after = tokens.find((token) => ODD_SPACE.test(text.charAt(token.end - start)));
  return after && lineOf(batch, after);
}
