/** For each period: its unit, how many of those it starts after the present one, and how many it lasts. */
const SPANS = {
  today: ['day', 0, 1],
  yesterday: ['day', -1, 1],
  tomorrow: ['day', 1, 1],
  thisWeek: ['week', 0, 1],
  lastWeek: ['week', -1, 1],
  nextWeek: ['week', 1, 1],
  thisMonth: ['month', 0, 1],
  lastMonth: ['month', -1, 1],
  nextMonth: ['month', 1, 1],
  thisQuarter: ['quarter', 0, 1],
  lastQuarter: ['quarter', -1, 1],
  nextQuarter: ['quarter', 1, 1],
  thisYear: ['year', 0, 1],
  lastYear: ['year', -1, 1],
  nextYear: ['year', 1, 1],
  yearToDate: ['year', 0, 1],
  last7Days: ['day', -6, 7],
  last30Days: ['day', -29, 30],
  next7Days: ['day', 0, 7],
  next30Days: ['day', 0, 30],
} as const;

export type RelativePeriod = keyof typeof SPANS;

export const RELATIVE_PERIODS = Object.keys(SPANS) as RelativePeriod[];

/** `last7Days` reads "last 7 days". */
export function periodText(period: RelativePeriod): string {
  return period.replace(/[A-Z]|\d+/g, (start) => ` ${start.toLowerCase()}`);
}

/** Its first and last day, by the calendar of this computer at `now`. `firstDay` is 1 for Monday and 7 for Sunday. */
export function daysOf(period: RelativePeriod, now: Date, firstDay: number = 1): [string, string] {
  const [unit, offset, length] = SPANS[period];
  const [year, month, day] = [now.getFullYear(), now.getMonth(), now.getDate()];
  const startOf = (step: number): number =>
    ({
      day: Date.UTC(year, month, day + step),
      week: Date.UTC(year, month, day - ((now.getDay() - firstDay + 7) % 7) + 7 * step),
      month: Date.UTC(year, month + step),
      quarter: Date.UTC(year, month - (month % 3) + 3 * step),
      year: Date.UTC(year + step, 0),
    })[unit];
  const end = period === 'yearToDate' ? Date.UTC(year, month, day) : startOf(offset + length) - 1;
  const written = (time: number): string => new Date(time).toISOString().slice(0, 10);
  return [written(startOf(offset)), written(end)];
}

/** By this computer's clock. */
export function today(): string {
  return daysOf('today', new Date())[0];
}
