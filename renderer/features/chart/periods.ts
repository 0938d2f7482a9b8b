import type Big from 'big.js';
import type { ChartChoices } from '../../../shared/ipc/settings';

export type Period = NonNullable<ChartChoices['period']>;

export interface Point {
  /** Null for the group of NULLs. */
  label: string | null;
  /** Absent where there is no number to draw. */
  amount?: Big;
}

/** The start of a date's text that names each period. */
export const PERIOD_LENGTHS: Record<Period, number> = { year: 4, month: 7, day: 10 };
/** Dates further apart are not joined by their empty periods: one of them is likely to stand for "never". */
const LONGEST_GAP = 400;

function periodsBetween(from: string, to: string, period: Period): string[] {
  const date = new Date(`${from}${'0000-01-01'.slice(from.length)}T00:00Z`);
  const between: string[] = [];
  while (
    from.length === PERIOD_LENGTHS[period] &&
    /^\d{4}/.test(to) &&
    !Number.isNaN(date.getTime()) &&
    between.length <= LONGEST_GAP
  ) {
    if (period === 'day') date.setUTCDate(date.getUTCDate() + 1);
    else date.setUTCMonth(date.getUTCMonth() + (period === 'month' ? 1 : 12));
    const next = date.toISOString().slice(0, PERIOD_LENGTHS[period]);
    if (next >= to) return between;
    between.push(next);
  }
  return [];
}

/** Adds the periods without rows, so that time runs evenly. They have the amount `empty`. */
export function withEmptyPeriods(points: Point[], period: Period, empty: Big | undefined): Point[] {
  return points.flatMap((point, index) => {
    const next = points[index + 1]?.label;
    const labels = point.label && next ? periodsBetween(point.label, next, period) : [];
    return [point, ...labels.map((label) => ({ label, amount: empty }))];
  });
}
