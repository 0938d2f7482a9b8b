export type DateKind = 'date' | 'time' | 'datetime';

const DAY = 86_400_000;
/** Excel's number for 1970-01-01. */
const UNIX_EPOCH = 25_569;
/** Excel counts a 29 February 1900 that never was, so earlier days are one off, and other programs disagree on them. */
const FIRST_SAFE_DAY = 61;
const DAYS_TO_1904 = 1462;
const SPELLING = /^(\d{4}-\d\d-\d\d)? ?(?:(\d\d:\d\d:\d\d)(?:\.(\d{1,3})0*)?)?$/;

/** Excel's number for a date or time, where that holds it exactly: from March 1900, to the millisecond. */
export function toSerial(text: string): { serial: number; kind: DateKind; hasFraction: boolean } | undefined {
  const [, date, time, fraction] = SPELLING.exec(text) ?? [];
  if (!date && !time) return undefined;
  const iso = `${date ?? '1970-01-01'}T${time ?? '00:00:00'}.${(fraction ?? '').padEnd(3, '0')}Z`;
  const instant = Date.parse(iso);
  if (Number.isNaN(instant) || new Date(instant).toISOString() !== iso) return undefined;
  const serial = instant / DAY + (date ? UNIX_EPOCH : 0);
  if (date && serial < FIRST_SAFE_DAY) return undefined;
  return { serial, kind: date && time ? 'datetime' : date ? 'date' : 'time', hasFraction: fraction !== undefined };
}

/** The text of a number that is formatted as `kind`. A time of day that the format hides is kept. */
export function fromSerial(serial: number, kind: DateKind, from1904: boolean): string | undefined {
  if (!(serial >= 0 && serial < 2_957_004 + (from1904 ? 0 : DAYS_TO_1904))) return undefined;
  if (!from1904 && Math.floor(serial) === FIRST_SAFE_DAY - 1) return undefined;
  const shift = from1904 ? DAYS_TO_1904 : serial < FIRST_SAFE_DAY - 1 ? 1 : 0;
  const iso = new Date(Math.round((serial + shift - UNIX_EPOCH) * DAY)).toISOString();
  const [date, time] = [iso.slice(0, 10), iso.slice(11, 23).replace(/\.000$/, '')];
  if (serial < 1 && (kind === 'time' || !from1904)) return time;
  return kind === 'date' && time === '00:00:00' ? date : `${date} ${time}`;
}
