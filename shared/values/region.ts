import { z } from 'zod';

/** How a region writes numbers and dates. It is plain ASCII data, so that SQL can write the same text as the window. */
export const regionSchema = z.object({
  decimal: z.enum(['.', ',']),
  group: z.enum([',', '.', ' ', "'"]),
  /** Above a thousand, digits go in pairs: 12,34,567. */
  hasLakhs: z.boolean(),
  isCurrencyAfter: z.boolean(),
  /** Such as `d.m.y`, where each letter stands for all the digits of its part. */
  date: z.string().regex(/^[dmy]([./-]|\. )[dmy]\1[dmy]\.?$/),
  /** The words for before and after noon. Absent on a 24-hour clock. */
  halves: z.tuple([z.string().regex(/^a\.?m\.?$/i), z.string().regex(/^p\.?m\.?$/i)]).optional(),
});

export type Region = z.output<typeof regionSchema>;

const LATIN = { calendar: 'gregory', numberingSystem: 'latn', timeZone: 'UTC' } as const;

/** English menus in France give en-FR, of which nothing may be known. The country counts for more than the language. */
function localeToUse(tag: string): string {
  const { baseName, region } = new Intl.Locale(tag.replace(/[.@].*/, '').replaceAll('_', '-'));
  const known = new Intl.Locale(new Intl.NumberFormat(baseName).resolvedOptions().locale);
  return !region || known.maximize().region === region
    ? baseName
    : new Intl.Locale(`und-${region}`).maximize().baseName;
}

function datePattern(locale: string): string {
  const options = { ...LATIN, year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const parts = new Intl.DateTimeFormat(locale, options).formatToParts(0);
  const order = parts.flatMap(({ type }) => (['day', 'month', 'year'].includes(type) ? type.charAt(0) : []));
  const written = parts.map(({ value }) => value).join('');
  const mark = /\. (?=\d)|[./-]/.exec(written.replace(/^\D+/, ''))?.[0] ?? '-';
  // With the year first the month always follows, since year-day-month could not be told from ISO.
  return (order[0] === 'y' ? [...'ymd'] : order).join(mark) + (/\d\.$/.test(written) ? '.' : '');
}

/** Only AM and PM after the time. Where the words are others, the 24-hour clock is understood too. */
function halvesOf(locale: string): Region['halves'] {
  const clock = new Intl.DateTimeFormat(locale, { ...LATIN, hour: 'numeric' });
  const words = [9, 21].map((hour) =>
    clock
      .formatToParts(hour * 3_600_000)
      .at(-1)
      ?.value.replace(/\s/g, ''),
  );
  return regionSchema.shape.halves.safeParse(words).data;
}

/** Nothing for a tag that names no known locale, such as `C` or `iso`. */
export function regionOf(tag: string): Region | undefined {
  try {
    const locale = localeToUse(tag);
    if (Intl.NumberFormat.supportedLocalesOf(locale).length === 0) return undefined;
    const number = new Intl.NumberFormat(locale, LATIN).formatToParts(1234567.5);
    const money = new Intl.NumberFormat(locale, { ...LATIN, style: 'currency', currency: 'EUR' }).formatToParts(1);
    const part = (type: string): string => number.find((each) => each.type === type)?.value ?? '';
    const place = (type: string): number => money.findIndex((each) => each.type === type);
    return regionSchema.parse({
      decimal: part('decimal'),
      group: part('group')
        .replace('’', "'")
        .replace(/[^.,']/, ' '),
      hasLakhs: part('integer').length === 2,
      isCurrencyAfter: place('currency') > place('integer'),
      date: datePattern(locale),
      halves: halvesOf(locale),
    });
  } catch {
    return undefined;
  }
}

let current: Region | undefined;
const listeners = new Set<() => void>();

/** Nothing means ISO. Only the window ever sets a region, so files and the command line keep their forms. */
export function currentRegion(): Region | undefined {
  return current;
}

export function setRegion(region: Region | undefined): void {
  if (region === current) return;
  current = region;
  for (const listener of [...listeners]) listener();
}

export function watchRegion(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Takes a numeral with a decimal point and no separators. */
export function regionalNumber(numeral: string, region: Region | undefined, isGrouped: boolean = false): string {
  const marked = region?.decimal === ',' ? numeral.replace('.', ',') : numeral;
  if (!isGrouped) return marked;
  const gaps = region?.hasLakhs ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g;
  return marked.replace(/\d+/, (whole) => whole.replace(gaps, region?.group ?? ','));
}

const ISO_MOMENT =
  /^(?:(\d{4})-(\d\d)(?:-(\d\d))?)?(?:(?:^|[ T])([01]\d|2[0-3])(:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/;

/** The hour of a 24-hour clock, as a 12-hour clock has it. */
export function hourOfHalf(hour: number): number {
  return hour % 12 || 12;
}

/** Rearranges the digits of an ISO month, date or time, and so loses none. Any other text stays as it is. */
export function regionalMoment(iso: string, region: Region | undefined): string {
  const [, y, m = '', d, hour, rest = '', zone] = (region && ISO_MOMENT.exec(iso)) || [];
  if (!region || (!y && !hour)) return iso;
  const { date, halves } = region;
  const pattern = d ? date : date.replace(/d[^my]+(?=[my])|[^my]+d/, '');
  const day = y && pattern.replace(/[dmy]/g, (letter) => (letter === 'y' ? y : letter === 'm' ? m : (d ?? '')));
  const time = hour && `${halves ? hourOfHalf(Number(hour)) : hour}${regionalNumber(rest, region)}`;
  return [day, time, hour && halves?.[Number(hour) < 12 ? 0 : 1], zone].filter(Boolean).join(' ');
}
