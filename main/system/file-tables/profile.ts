import { DATE_ORDERS, DECIMAL_MARKS, type DecimalMark } from '../../../shared/transfer/import-choices';
import { type MomentType, PLAIN_DATE, readMoment } from '../../../shared/values/written-moments';
import { Evidence, type Example } from './evidence';
import { PLAIN_NUMBER, looksLikeCode, readNumber, smallCount } from './numbers';
import type { MarkedCell, SourceCell } from './row-source';

export type Kind = 'number' | 'boolean' | 'binary' | 'json' | 'duration' | MomentType;

/** Past this many different values of no kind, a column is plain text and is no longer looked at. */
const MOST_STRAYS = 3;
const LARGEST_INTEGER = '9223372036854775807';

/** How many digits a column's numbers need. */
export class Digits {
  whole = 1;
  scale = 0;
  leastScale = Infinity;
  /** Some fraction ends in a zero, which a number does not keep. */
  isPadded = false;
  hasExponent = false;
  exceedsInteger = false;
  /** Some number of more than 15 digits is not what a float would print. */
  exceedsFloat = false;

  add(number: string): void {
    const sign = Number(number.charCodeAt(0) === 45);
    const point = number.indexOf('.');
    const whole = (point < 0 ? number.length : point) - sign;
    if (whole > this.whole) this.whole = whole;
    const scale = point < 0 ? 0 : number.length - point - 1;
    if (scale > this.scale) this.scale = scale;
    if (scale < this.leastScale) this.leastScale = scale;
    if (scale > 0 && number.charCodeAt(number.length - 1) === 48) this.isPadded = true;
    if (number.length <= 15) return;
    this.exceedsFloat ||= String(Number(number)) !== number;
    this.exceedsInteger ||=
      whole > 19 || (whole === 19 && number.slice(sign) > LARGEST_INTEGER && number !== '-9223372036854775808');
  }

  /** Takes any result of `readNumber`. */
  addSpelled(number: string): void {
    if (PLAIN_NUMBER.test(number)) return this.add(number);
    this.hasExponent = true;
    const digits = number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length;
    const size = Math.abs(Number(number));
    this.exceedsFloat ||= digits > 17 || size === Infinity || (size === 0 && digits > 0);
  }
}

/** What the values of one column have in common, gathered in one pass and in constant memory. */
export class Profile {
  readonly kinds = new Set<Kind>();
  /** Values of no kind, each with its first line. */
  readonly strays = new Map<string, number>();
  readonly marks = new Evidence(DECIMAL_MARKS);
  readonly orders = new Evidence(DATE_ORDERS);
  readonly digits: Record<DecimalMark, Digits> = { point: new Digits(), comma: new Digits() };
  /** The first value that looks like a number or a time and may be something else. */
  code: Example | undefined;
  shortYear: Example | undefined;
  /** The first value such as `1,2`, and whether another, such as `0,5` or `1.234,5`, can be no list. */
  list: Example | undefined;
  hasDecimalComma = false;
  /** Where the file marks its numbers: the first value that it stores as text. */
  text: Example | undefined;
  /** The first time that a sheet stores as a number. `isElapsed` where it is a length of time. */
  hours: (Example & { number: string }) | undefined;
  isElapsed = false;
  /** A text that would become the same value as an `earlier`, different one. A pass of its own looks for it. */
  twins: (Example & { earlier: string }) | undefined;
  /** Up to two of the patterns in which the values are written. */
  readonly patterns = new Set<string>();
  filled = 0;
  /** How many cells had been seen when the column turned out to be plain text. */
  examined = 0;
  secondDigits = 0;
  longest = 0;
  hasNull = false;
  hasBlank = false;
  hasMarkedCell = false;
  private longestCount = 0;

  /** `marksTypes` where the file tells numbers from text. */
  constructor(readonly marksTypes: boolean) {}

  get isPlainText(): boolean {
    return this.strays.size > MOST_STRAYS;
  }

  add(cell: SourceCell, line: number): void {
    if (cell === null) return void (this.hasNull = true);
    if (cell !== '') this.filled++;
    if (typeof cell !== 'string') return this.addMarked(cell, line);
    if (cell.length > this.longest) this.longest = cell.length;
    if (this.isPlainText) return;
    // A number with more digits than the format holds can be written in no other way.
    if (this.marksTypes && cell.trim() !== '' && !(cell.length > 15 && PLAIN_NUMBER.test(cell)))
      this.text ??= { line, text: cell };
    // A count that is no longer than an earlier one tells nothing new.
    if (cell.length <= this.longestCount && smallCount(cell) >= 0) return;
    if (PLAIN_NUMBER.test(cell) && this.addPlainNumber(cell)) return;
    if (!PLAIN_DATE.test(cell)) return this.addText(cell.trim(), line);
    this.kinds.add('date');
    this.addPattern('9999-99-99');
  }

  private addPattern(pattern: string): void {
    if (this.patterns.size < 2) this.patterns.add(pattern);
  }

  /** The quick way for most numbers. False for one that could as well be grouped by points. */
  private addPlainNumber(number: string): boolean {
    const point = number.indexOf('.');
    const { marks, digits } = this;
    if (point >= 0 && marks.proven !== 'point') return false;
    this.kinds.add('number');
    digits.point.add(number);
    if (point < 0) digits.comma.add(number);
    if (smallCount(number) >= 0) this.longestCount = number.length;
    return true;
  }

  private addMarked({ kind, text, number }: MarkedCell, line: number): void {
    this.longest = Math.max(this.longest, text.length);
    this.hasMarkedCell = true;
    if (kind === 'text') this.code ??= { line, text };
    else if (number !== undefined) {
      this.hours ??= { line, text, number };
      this.isElapsed ||= kind === 'duration';
      for (const mark of DECIMAL_MARKS) this.digits[mark].addSpelled(number);
    }
    const isWithinDay = kind === 'duration' && /^([01]\d|2[0-3]):/.test(text);
    if (kind === 'text' || kind === 'moment' || isWithinDay) return this.addText(text, line);
    this.kinds.add(kind);
    if (kind === 'number') for (const mark of DECIMAL_MARKS) this.digits[mark].addSpelled(text);
  }

  private addText(text: string, line: number): void {
    if (text === '') this.hasBlank = true;
    else if (this.isPlainText || this.strays.has(text)) return;
    else if (/^(true|false)$/i.test(text)) {
      this.kinds.add('boolean');
      this.addPattern(text.replace(/[a-z]+/g, 'a').replace(/[A-Z]+/g, 'A'));
    } else if (text.length % 2 === 0 && /^0x[\dA-F]*$/.test(text)) this.kinds.add('binary');
    else if (!this.addNumber(text, line) && !this.addMoment(text, line)) {
      this.strays.set(text, line);
      this.examined = this.filled;
    }
  }

  private addNumber(text: string, line: number): boolean {
    const readings = DECIMAL_MARKS.map((mark) => readNumber(text, mark));
    if (readings.every((reading) => reading === undefined)) return false;
    this.kinds.add('number');
    this.marks.add(readings, { line, text });
    // Such a number has a plain spelling too, which the column may hold as well.
    if (!PLAIN_NUMBER.test(text)) this.patterns.add('plain').add('formatted');
    if (/^[1-9]\d*,[1-9]\d*$/.test(text)) this.list ??= { line, text };
    else if (readings[0] === undefined) this.hasDecimalComma = true;
    if (looksLikeCode(text)) this.code ??= { line, text };
    for (const [index, mark] of DECIMAL_MARKS.entries()) this.digits[mark].addSpelled(readings[index] ?? '0');
    return true;
  }

  private addMoment(text: string, line: number): boolean {
    const dependsOnOrder = /^(\D+ )?\d\d?[-/.] ?\d/.test(text);
    const readings = (dependsOnOrder ? DATE_ORDERS : (['dmy'] as const)).map((order) => readMoment(text, order, 2000));
    const moment = readings.find(Boolean);
    if (!moment) return false;
    this.kinds.add(moment.type);
    if (this.patterns.size < 2) this.addPattern(text.replace(/\d/g, '9'));
    if (dependsOnOrder)
      this.orders.add(
        readings.map((reading) => reading?.text),
        { line, text },
      );
    if (moment.hasShortYear) this.shortYear ??= { line, text };
    // 12:30 can be a score, or minutes and seconds.
    if (/^\d+:\d+$/.test(text)) this.code ??= { line, text };
    this.secondDigits = Math.max(this.secondDigits, /\.(\d+)/.exec(moment.text)?.[1]?.length ?? 0);
    return true;
  }
}

/** `undefined` for words. */
export function kindOf(cell: SourceCell | undefined): Kind | undefined {
  const profile = new Profile(false);
  profile.add(cell ?? null, 0);
  return [...profile.kinds][0];
}

/** What people write for a value that they lack. */
export function isMissing(text: string): boolean {
  return /^(null|none|nil|nan|n\/?a|#n\/a|unknown|tbd|\\N|[-–—?.]+)$/i.test(text);
}
