import { type RowglassError, misuse } from '../errors';
import { isWord } from '../sql/statements';
import type { Syntax } from '../sql/syntax';
import { type Token, tokenize } from '../sql/tokens';
import { type KeyName, type Place, type ShapeCommand, placeText } from './shape';

const SHOWN_LENGTH = 30;
const QUOTED_NAME = /^(?:\[(?:[^\]]|\]\])+\]|"(?:[^"]|"")+"|'(?:[^']|'')+'|`(?:[^`]|``)+`)$/;

/** Reads a SHAPE forward. Within braces the engine's lexical rules hold; outside them `[a name]` works everywhere. */
export class TokenReader {
  private readonly outerSyntax: Syntax;
  private ahead: Token | undefined;
  /** Counted as far as the last place that was asked for, so that a long text is gone through once. */
  private counted = { offset: 0, line: 1, lineStart: 0 };

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.outerSyntax = { ...syntax, nameQuotes: '["`' };
    this.moveTo(0);
  }

  /** Absent at the end. */
  get next(): Token | undefined {
    return this.ahead;
  }

  get place(): Place {
    return this.placeAt(this.ahead?.start ?? this.text.trimEnd().length);
  }

  /** Passes the next token if it is this keyword or symbol. */
  take(wanted: string): boolean {
    const token = this.ahead;
    if (!token || !(isWord(token, wanted) || (token.kind === 'symbol' && token.text === wanted))) return false;
    this.moveTo(token.end);
    return true;
  }

  expect(wanted: string, description: string = wanted): void {
    if (!this.take(wanted)) throw this.unexpected(description);
  }

  name(description: string): KeyName {
    const { ahead: token, place } = this;
    if (!token || (token.kind !== 'word' && !QUOTED_NAME.test(token.text))) throw this.unexpected(description);
    this.moveTo(token.end);
    if (token.kind === 'word') return { name: token.text, place };
    const quote = token.text.slice(-1);
    return { name: token.text.slice(1, -1).replaceAll(quote + quote, quote), place };
  }

  /** From the opening brace, which is next, to the one that closes it. */
  command(): ShapeCommand {
    const { place } = this;
    const start = this.ahead?.end ?? 0;
    const markers: Token[] = [];
    let depth = 1;
    let isEmpty = true;
    for (const token of tokenize(this.text.slice(start), this.syntax)) {
      if (token.text === '{') depth++;
      if (token.text === '}' && --depth === 0) {
        if (isEmpty) throw this.error('The braces hold no command. Put a SELECT between them.', place);
        this.moveTo(start + token.end);
        return { text: this.text.slice(start, start + token.start), line: place.line, markers };
      }
      if (token.kind === 'parameter') markers.push(token);
      isEmpty &&= token.kind === 'comment';
    }
    throw this.error('This { is never closed. Add a }, and check the quotes after it.', place);
  }

  unexpected(wanted: string): RowglassError {
    const text = this.ahead?.text;
    const shown = text && text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
    return this.error(`Expected ${wanted}, but found ${shown ? `“${shown}”` : 'the end'}.`);
  }

  error(problem: string, place: Place = this.place): RowglassError {
    return misuse(`Syntax error at ${placeText(place)}. ${problem}`, { code: 'SHAPE_SYNTAX', line: place.line });
  }

  private moveTo(position: number): void {
    this.ahead = undefined;
    for (const token of tokenize(this.text.slice(position), this.outerSyntax)) {
      if (token.kind === 'comment') continue;
      this.ahead = { ...token, start: token.start + position, end: token.end + position };
      return;
    }
  }

  private placeAt(offset: number): Place {
    const { counted, text } = this;
    for (; counted.offset < offset; counted.offset++) {
      const character = text[counted.offset];
      if (character !== '\n' && (character !== '\r' || text[counted.offset + 1] === '\n')) continue;
      counted.line++;
      counted.lineStart = counted.offset + 1;
    }
    return { line: counted.line, column: offset - counted.lineStart + 1 };
  }
}
