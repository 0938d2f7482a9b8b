import {
  DATE_ORDER_NAMES,
  type DateOrder,
  type DecimalMark,
  type ImportChoices,
  type Remark,
} from '../../../shared/transfer/import-choices';
import { formatCount } from '../../../shared/values/text';
import { type ValueType, isDated, isNumeric } from '../../../shared/values/value';
import type { Spelling } from './convert';
import type { Evidence, Example } from './evidence';
import { readMoment } from './moments';
import { readNumber } from './numbers';
import type { Profile } from './profile';
import { type RowSource, quoted } from './row-source';

const MARK_NAMES: Record<DecimalMark, string> = { point: 'Decimal point', comma: 'Decimal comma' };
/** Excel's own rule first, then the two centuries. */
const FIRST_YEARS = [1930, 2000, 1900];

/** The way that the columns which prove one agree on. */
function consensus<Way extends string>(evidence: Evidence<Way>[]): Way | undefined {
  const ways = new Set(evidence.flatMap(({ proven }) => proven ?? []));
  return ways.size === 1 ? [...ways][0] : undefined;
}

/** Settles how each column spells numbers and dates: as the user says, as its values prove, or as the other columns do. */
export class Spellings {
  private readonly mark: DecimalMark | undefined;
  private readonly order: DateOrder | undefined;

  constructor(
    profiles: Profile[],
    private readonly source: RowSource,
    private readonly choices: ImportChoices,
  ) {
    const telling = profiles.filter(({ isPlainText, code }) => !isPlainText && !code);
    this.mark = consensus(telling.map(({ marks }) => marks));
    this.order = consensus(telling.map(({ orders }) => orders));
  }

  of(profile: Profile): Spelling {
    return {
      mark: this.markOf(profile) ?? 'point',
      order: this.orderOf(profile) ?? profile.orders.possible[0] ?? 'dmy',
      firstYear: this.choices.firstYear ?? 2000,
    };
  }

  /** Names a value in a message. */
  describe(name: string, { line, text }: Example): string {
    return `${quoted(text)} in ${this.source.lineName} ${formatCount(line)}, column ${name},`;
  }

  /** What must be known before the column can be read as `type`. */
  question(name: string, profile: Profile, type: ValueType): Remark | undefined {
    const { marks, orders, shortYear } = profile;
    const { order, firstYear } = this.of(profile);
    if (isNumeric(type) && marks.ambiguous && !this.markOf(profile)) {
      const { text } = marks.ambiguous;
      return {
        text: `${this.describe(name, marks.ambiguous)} could have decimals or thousands.`,
        answers: marks.possible.map((decimal) => ({
          label: `${MARK_NAMES[decimal]}: ${readNumber(text, decimal)}`,
          choices: { decimal },
        })),
      };
    }
    if (!isDated(type)) return undefined;
    if (orders.ambiguous && !this.orderOf(profile)) {
      const { text } = orders.ambiguous;
      return {
        text: `${this.describe(name, orders.ambiguous)} does not show which number is the day and which the month.`,
        answers: orders.possible.map((dateOrder) => ({
          label: `${DATE_ORDER_NAMES[dateOrder]}: ${readMoment(text, dateOrder, firstYear)?.text}`,
          choices: { dateOrder },
        })),
      };
    }
    if (!shortYear || this.choices.firstYear !== undefined) return undefined;
    return {
      text: `${this.describe(name, shortYear)} has a year without its century.`,
      answers: FIRST_YEARS.map((year) => ({
        label: `${year} to ${year + 99}: ${readMoment(shortYear.text, order, year)?.text}`,
        choices: { firstYear: year },
      })),
    };
  }

  private markOf({ marks }: Profile): DecimalMark | undefined {
    const usual = marks.ambiguous?.text.includes(',') ? undefined : this.source.usualMark;
    return this.choices.decimal ?? (marks.possible.length === 1 ? marks.possible[0] : (this.mark ?? usual));
  }

  private orderOf({ orders: { possible, ambiguous } }: Profile): DateOrder | undefined {
    // Wherever dates are written with points, the day comes first.
    const usual = /^\d\d?\./.test(ambiguous?.text ?? '') ? 'dmy' : undefined;
    const fitting = [this.order, usual].find((order) => possible.some((known) => known === order));
    return this.choices.dateOrder ?? (possible.length === 1 ? possible[0] : (fitting as DateOrder | undefined));
  }
}
