import { type Statement, isWord, keepToken, splitStatements } from './statements';
import type { Syntax } from './syntax';
import { type Token, countLineBreaks, startsLine, tokenize } from './tokens';

/** What is sent to the engine at once: the text between two `GO` lines, or one statement. */
export interface Batch extends Statement {
  /** The line on which `text` starts. */
  line: number;
  /** `GO 3` runs its batch three times. */
  repeat: number;
}

type Piece = Statement & { repeat?: number };

const ODD_SPACE = /[^\S\p{ASCII}]/u;
const SEPARATOR_TAIL =
  /[^\S\r\n]*(\d*)[^\S\r\n]*;?[^\S\r\n]*(?:--[^\r\n]*|\/\*[^\r\n*]*\*\/[^\S\r\n]*)?(?:\r\n|\r|\n|$)/y;

/** Comments stay in the text, because a server keeps them with the procedure that they describe. */
function* splitAtSeparator(sql: string, syntax: Syntax, separator: string): Generator<Piece, void> {
  let start = 0;
  let tokens: Token[] = [];
  for (const token of tokenize(sql, syntax)) {
    if (token.kind === 'comment' || token.start < start) continue;
    SEPARATOR_TAIL.lastIndex = token.end;
    const tail = isWord(token, separator) && startsLine(sql, token.start) ? SEPARATOR_TAIL.exec(sql) : null;
    if (!tail) {
      keepToken(tokens, token);
      continue;
    }
    const end = token.start;
    if (tokens.length > 0) yield { text: sql.slice(start, end), start, end, tokens, repeat: Number(tail[1] || 1) };
    start = token.end + tail[0].length;
    tokens = [];
  }
  if (tokens.length > 0) yield { text: sql.slice(start), start, end: sql.length, tokens };
}

/** False where each statement is sent by itself. */
export function batchesHoldSeveralStatements({ batchSeparator }: Syntax): boolean {
  return batchSeparator !== undefined;
}

/** `firstLine` is the line in the editor on which a selection starts. Batches without a token are left out. */
export function* splitBatches(sql: string, syntax: Syntax, firstLine: number = 1): Generator<Batch, void> {
  const { batchSeparator } = syntax;
  const pieces: Iterable<Piece> = batchSeparator
    ? splitAtSeparator(sql, syntax, batchSeparator.toUpperCase())
    : splitStatements(sql, syntax);
  let line = firstLine;
  let counted = 0;
  for (const piece of pieces) {
    line += countLineBreaks(sql.slice(counted, piece.start));
    counted = piece.start;
    yield { repeat: 1, ...piece, line };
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
