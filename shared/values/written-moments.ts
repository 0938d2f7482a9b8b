import type { DateOrder } from '../transfer/import-choices';
import { tryParseValue } from './parse';

export type MomentType = 'date' | 'time' | 'datetime' | 'datetimeoffset';

export interface Moment {
  type: MomentType;
  /** In our own spelling. */
  text: string;
  hasShortYear: boolean;
}

/** Every day but 29 February, in the spelling that needs no change. */
export const PLAIN_DATE =
  /^[1-9]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)$/;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK =
  /(?:^|T|,?\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?([ap]\.?m\.?)?\s?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_FIRST = /^(?<year>\d{4})(?:[-/.]|年)(?<month>\d\d?)(?:[-/.]|月)(?<day>\d\d?)日?$/;
const PACKED = /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/;
const DAY_AND_NAME = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})\.?,?[ /-]?(?<year>\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^(?<month>[a-z]{3,9})\.?[ -](?<day>\d\d?)(?:st|nd|rd|th)?,?[ -](?<year>\d{4}|\d\d)$/i;
const NUMERIC = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;

type Parts = Partial<Record<'year' | 'month' | 'day', string>>;

function partsOf(date: string, order: DateOrder): Parts | undefined {
  const [, first = '', mark, second = '', third = ''] = NUMERIC.exec(date) ?? [];
  if (!mark)
    return (YEAR_FIRST.exec(date) ?? PACKED.exec(date) ?? DAY_AND_NAME.exec(date) ?? NAME_AND_DAY.exec(date))?.groups;
  // 1.2.10 is a version.
  if (mark === '.' && date.length < 8) return undefined;
  if (order === 'ymd')
    return first.length === 2 && third.length === 2 ? { year: first, month: second, day: third } : undefined;
  return order === 'dmy' ? { day: first, month: second, year: third } : { month: first, day: second, year: third };
}

function twoDigits(number: string | number): string {
  return String(number).padStart(2, '0');
}

function dateText({ year = '', month = '', day = '' }: Parts, firstYear: number): string {
  const number = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const fullYear = year.length === 2 ? firstYear + ((Number(year) - (firstYear % 100) + 100) % 100) : year;
  return `${String(fullYear).padStart(4, '0')}-${twoDigits(number)}-${twoDigits(day)}`;
}

function timeText([, hour = '', minute, second = '00', fraction, half]: RegExpExecArray): string {
  const isValid = !half || (Number(hour) >= 1 && Number(hour) <= 12);
  const hours = half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : hour;
  return isValid ? `${twoDigits(hours)}:${minute}:${second}${fraction ? `.${fraction}` : ''}` : 'no time';
}

function offsetText(zone: string): string {
  return /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : '+00:00';
}

/** A date, a time or both, as people write them. `order` settles only what the spelling leaves open. */
export function readMoment(given: string, order: DateOrder, firstYear: number): Moment | undefined {
  if (given.length > 60) return undefined;
  const clock = CLOCK.exec(given);
  const date = given.slice(0, clock?.index).replace(WEEKDAY, '');
  const parts = partsOf(date, order);
  const zone = clock?.[6];
  if (!parts && (date !== '' || !clock || zone)) return undefined;
  const type = !parts ? 'time' : zone ? 'datetimeoffset' : clock ? 'datetime' : 'date';
  const pieces = [parts && dateText(parts, firstYear), clock && timeText(clock), zone && offsetText(zone)];
  const text = pieces.filter(Boolean).join(' ');
  return tryParseValue(text, type) === undefined ? undefined : { type, text, hasShortYear: parts?.year?.length === 2 };
}
