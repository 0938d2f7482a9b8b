import { type RowglassError, misuse } from '../../../shared/errors';
import { guardFormula, unguardFormula } from '../../../shared/transfer/formula-guard';
import type { Quote } from '../../../shared/transfer/import-choices';
import { formatCount } from '../../../shared/values/text';
import { type SourceCell, type SourceRow, quoted } from '../file-tables/row-source';
import type { RowParser } from './parse-text';

export interface Delimiting {
  /** Empty for one column. */
  separator: string;
  quote: Quote;
  trim: boolean;
  unaltered: boolean;
}

const [TAB, FEED, RETURN, SPACE, APOSTROPHE, EQUALS, BACKSLASH] = [9, 10, 13, 32, 39, 61, 92];
const QUOTE_MARKS: Record<Quote, string> = { double: '"', single: "'", backslash: '"', none: '' };
const [PLUS, MINUS, AT] = [43, 45, 64];
/** Bounds the memory that finding `clash` takes. */
const MOST_FORMULAS = 100_000;
const UNFINISHED = -1;
/** The way to make Excel keep leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/**
 * CSV and its kin, with any line ends. An empty field is NULL and `""` is the empty string. It is written by hand
 * because an import reads its file twice, and csv-parse needs longer for one pass than a whole import may take.
 */
export class DelimitedParser implements RowParser {
  line = 1;
  /** The first line on which an apostrophe before a formula was taken off. */
  unguardedLine: number | undefined;
  /** A text that the file has both with and without that apostrophe. */
  clash: { text: string; line: number } | undefined;
  /** Each text that looks like a formula, with the field that it came from. */
  private readonly formulas = new Map<string, string>();
  private readonly separator: number;
  private readonly mark: string;
  private readonly quote: number;
  /** Inside the quoted fields of the current row. */
  private breaks = 0;

  constructor(private readonly options: Delimiting) {
    this.mark = QUOTE_MARKS[options.quote];
    this.separator = options.separator === '' ? -1 : options.separator.charCodeAt(0);
    this.quote = this.mark === '' ? -1 : this.mark.charCodeAt(0);
  }

  parse(given: string, isLast: boolean, rows: SourceRow[]): number {
    // DOS ends a file with Ctrl+Z.
    const whole = isLast && given.endsWith('\x1a') ? given.slice(0, -1) : given;
    const text = isLast && whole !== '' ? `${whole.replace(/\r?\n$|\r$/, '')}\n` : whole;
    let start = 0;
    while (start < text.length) {
      const cells: SourceCell[] = [];
      const end = this.readRow(text, start, cells);
      if (end === UNFINISHED) break;
      rows.push({ line: this.line, cells });
      this.line += this.breaks + 1;
      start = end;
    }
    if (isLast && start < text.length)
      throw this.fault('opens a quote that is never closed', text.slice(start), this.line);
    return start;
  }

  private readRow(text: string, start: number, cells: SourceCell[]): number {
    const { separator, quote, options } = this;
    const { length } = text;
    this.breaks = 0;
    for (let at = start; at < length; at++) {
      const first = options.trim ? this.skipSpaces(text, at) : at;
      if (text.charCodeAt(first) === quote) at = this.readQuoted(text, first, cells);
      else {
        for (at = first; at < length; at++) {
          const code = text.charCodeAt(at);
          if (code === separator || code === FEED || code === RETURN) break;
        }
        const field = options.trim ? text.slice(first, at).trimEnd() : text.slice(first, at);
        cells.push(field === '' ? null : this.cellOf(field));
      }
      if (at >= length) break;
      const code = text.charCodeAt(at);
      if (code === FEED) return at + 1;
      if (code !== RETURN) continue;
      // Text that was converted twice has two returns before its line feed.
      const next = text.startsWith('\r\n', at + 1) ? at + 2 : at + 1;
      if (next >= length || (next === length - 1 && text.charCodeAt(next) === RETURN)) break;
      return text.charCodeAt(next) === FEED ? next + 1 : next;
    }
    return UNFINISHED;
  }

  private skipSpaces(text: string, start: number): number {
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === this.separator || (code !== SPACE && code !== TAB)) break;
    }
    return at;
  }

  /** Gives the position of the separator or line end after the field, or the text's length if that is yet to come. */
  private readQuoted(text: string, start: number, cells: SourceCell[]): number {
    const { quote, mark } = this;
    const escape = this.options.quote === 'backslash' ? BACKSLASH : -1;
    const line = this.line + this.breaks;
    let isEscaped = false;
    let at = start + 1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote || code === escape) {
        if (code === quote && text.charCodeAt(at + 1) !== quote) break;
        isEscaped = true;
        at++;
      } else if (code === FEED || (code === RETURN && text.charCodeAt(at + 1) !== FEED)) this.breaks++;
    }
    const end = this.skipSpaces(text, at + 1);
    if (end >= text.length) return text.length;
    const next = text.charCodeAt(end);
    if (next !== this.separator && next !== FEED && next !== RETURN) {
      throw this.fault('has text after a closing quote', text.slice(start), line);
    }
    const inner = text.slice(start + 1, at);
    if (!isEscaped) cells.push(this.cellOf(inner));
    else if (escape < 0) cells.push(this.cellOf(inner.replaceAll(mark + mark, mark)));
    else cells.push(this.cellOf(inner.replace(/\\([\\"])|"(")/g, '$1$2')));
    return end;
  }

  private cellOf(field: string): SourceCell {
    const first = field.charCodeAt(0);
    const mayBeFormula = first === APOSTROPHE || first === EQUALS || first === PLUS || first === MINUS || first === AT;
    if (!mayBeFormula || this.options.unaltered) return field;
    const protectedText = TEXT_FORMULA.exec(field)?.[1];
    if (protectedText !== undefined) return { kind: 'text', text: protectedText };
    const text = unguardFormula(field);
    if (text !== field) this.unguardedLine ??= this.line;
    if (guardFormula(text) === text) return text;
    if ((this.formulas.get(text) ?? field) !== field) this.clash ??= { text, line: this.line };
    if (this.formulas.size < MOST_FORMULAS) this.formulas.set(text, field);
    return text;
  }

  private fault(what: string, text: string, line: number): RowglassError {
    const shown = quoted(/^.{0,61}/.exec(text)?.[0] ?? '');
    const remedy = 'Double the quotes inside a value, or choose another kind of quotes.';
    return misuse(`Line ${formatCount(line)} ${what}: ${shown}. ${remedy}`, { code: 'quote', line });
  }
}
