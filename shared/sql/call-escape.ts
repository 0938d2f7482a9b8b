import type { Batch } from './batches';
import { isWord } from './statements';
import type { Syntax } from './syntax';
import { type Token, tokenize } from './tokens';

interface Call {
  /** The marker that takes the return value. */
  result: string | undefined;
  name: string;
  /** Between the parentheses, as written. */
  values: string;
}

/** Reads `{CALL p}`, `{CALL p(…)}` or `{? = CALL p(…)}` from its opening brace. */
function readCall(batch: Batch, open: number): { call: Call; close: Token } | undefined {
  const { tokens, text, start } = batch;
  const marker =
    tokens[open + 1]?.kind === 'parameter' && tokens[open + 2]?.text === '=' ? tokens[open + 1] : undefined;
  const keyword = open + (marker ? 3 : 1);
  if (tokens[open]?.text !== '{' || !isWord(tokens[keyword], 'CALL')) return undefined;
  let end = keyword;
  // Arguments can be escapes too, such as {d '2025-01-31'}.
  for (let depth = 1; depth > 0 && ++end < tokens.length;) {
    if (tokens[end]?.text === '{') depth++;
    if (tokens[end]?.text === '}') depth--;
  }
  const inside = tokens.slice(keyword + 1, end);
  const [close, last] = [tokens[end], inside.at(-1)];
  const parenthesis = inside.find((token) => token.text === '(');
  if (!close || !last || (parenthesis && last.text !== ')')) return undefined;
  const name = inside.filter((token) => !parenthesis || token.start < parenthesis.start).map((token) => token.text);
  const values = parenthesis ? text.slice(parenthesis.end - start, last.start - start) : '';
  return { call: { result: marker?.text, name: name.join(''), values }, close };
}

/** Rewrites ODBC's call escapes in the engine's own words. Every line keeps its number. */
export function expandCallEscapes(batch: Batch, syntax: Syntax): Batch {
  const { callEscapes } = syntax;
  if (!callEscapes || !batch.text.includes('{') || isWord(batch.tokens[0], 'SHAPE')) return batch;
  let text = '';
  let copied = 0;
  batch.tokens.forEach((token, index) => {
    const found = token.start - batch.start >= copied ? readCall(batch, index) : undefined;
    if (!found) return;
    const written = batch.text.slice(token.start - batch.start, found.close.end - batch.start);
    const template = found.call.result ? callEscapes.withResult : callEscapes.plain;
    const spelled = template.replace(/<(\w+)>/g, (_, part: keyof Call) => found.call[part] ?? '');
    const lostLines = written.split('\n').length - spelled.split('\n').length;
    text += `${batch.text.slice(copied, token.start - batch.start)}${spelled} ${'\n'.repeat(lostLines)}`;
    copied = found.close.end - batch.start;
  });
  if (copied === 0) return batch;
  text += batch.text.slice(copied);
  const tokens = [...tokenize(text, syntax)].filter((token) => token.kind !== 'comment');
  return { ...batch, text, tokens, start: 0, end: text.length };
}

export function hasCallEscape(batch: Batch): boolean {
  return batch.tokens.some((_, index) => readCall(batch, index));
}
