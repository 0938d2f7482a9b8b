import Big from 'big.js';
import { misuse } from '../../../shared/errors';
import type { RowQuery, Total } from '../../../shared/ipc/browsing';
import type { ChartChoices } from '../../../shared/ipc/settings';
import { amountOf, showsDates } from '../../../shared/values/format';
import { currentRegion, regionalMoment, regionalNumber } from '../../../shared/values/region';
import { holdsDecimalText } from '../../../shared/values/spelling';
import { formatCount } from '../../../shared/values/text';
import type { RecordColumn } from '../../../shared/views/layout';
import { call } from '../../base/ipc/call';
import { cellText, labelOf } from '../../workspace/records/cells/cell-text';
import { TOTAL_NAMES } from '../../workspace/records/cells/totals';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { chartColumns, holdsDates } from './choices';
import { PERIOD_LENGTHS, type Period, type Point, withEmptyPeriods } from './periods';

/** The points that are drawn. A ranking has few enough for each to have its label. */
const LIMITS = { ranked: 50, bar: 400, line: 5000 } as const;

export interface Series {
  title: string;
  points: Point[];
  /** An amount with all its digits, in its column's format. */
  textOf(amount: Big): string;
  /** Says what was left out. */
  note?: string;
}

interface Request {
  by: RecordColumn;
  of: RecordColumn | undefined;
  limit: number;
}

async function readRows(records: RecordSet, { by, of, limit }: Request): Promise<Point[]> {
  return (await records.load(0, limit)).map((row) => {
    const cell = row.cells[by.ordinal] ?? null;
    return {
      label: cell === null ? null : labelOf(row, by) || cellText(cell, by),
      amount: of && amountOf(row.cells[of.ordinal] ?? null, of),
    };
  });
}

/** The database names a group in our own spelling. */
function regionalLabel(label: string, by: RecordColumn): string {
  if (showsDates(by)) return regionalMoment(label, currentRegion());
  const isNumber = (by.valueType !== 'text' || holdsDecimalText(by)) && /^-?\d+\.\d+(e[+-]\d+)?$/.test(label);
  return isNumber ? regionalNumber(label, currentRegion()) : label;
}

async function readGroups(
  query: RowQuery,
  { by, of, limit }: Request,
  { total, period, largestFirst }: { total: Total; period?: Period; largestFirst?: boolean },
  signal: AbortSignal,
): Promise<Point[]> {
  const isNamed = by.lookup?.isNamed;
  const input = {
    query,
    by: { ordinal: by.ordinal, label: isNamed },
    prefix: period && PERIOD_LENGTHS[period],
    measure: of && { ordinal: of.ordinal, total },
    largestFirst,
    limit,
  };
  const points = (await call('rows.groups', input, { signal })).map(({ label, value }) => ({
    label: by.valueType === 'boolean' && (label === '0' || label === '1') ? String(label === '1') : label,
    amount: amountOf(value, { valueType: 'decimal' }),
  }));
  const empty = total === 'sum' || total === 'count' ? new Big(0) : undefined;
  const all = period && !largestFirst ? withEmptyPeriods(points, period, empty) : points;
  return isNamed ? all : all.map((point) => ({ ...point, label: point.label && regionalLabel(point.label, by) }));
}

/** Groups and totals run in the database, over all the rows that pass the filters. */
export async function readSeries(
  records: RecordSet,
  query: RowQuery,
  choices: ChartChoices,
  signal: AbortSignal,
): Promise<Series> {
  const { kind, total, largestFirst } = choices;
  const columns = chartColumns(records.state);
  const by = columns.get(choices.by);
  if (!by) throw misuse('These rows have no column that can be charted.');
  const of = total === 'count' ? undefined : columns.get(choices.of ?? '');
  const period = total !== 'each' && holdsDates(by, records.state) ? (choices.period ?? 'day') : undefined;
  const isRanked = total !== 'each' && largestFirst;
  const limit = LIMITS[isRanked ? 'ranked' : kind];
  const request = { by, of, limit: limit + 1 };
  const points = await (total === 'each'
    ? readRows(records, request)
    : readGroups(query, request, { total, period, largestFirst }, signal));
  const measure = total === 'count' ? 'Rows' : `${total === 'each' ? '' : `${TOTAL_NAMES[total]} of `}${choices.of}`;
  const format = of?.format === 'currency' || of?.format === 'percent' ? of : { format: 'number' as const };
  return {
    title: `${measure} by ${period ? `${period} of ` : ''}${choices.by}`,
    points: points.slice(0, limit),
    textOf: (amount) => cellText(amount.toFixed(), { ...format, valueType: 'decimal', scale: 0 }),
    note:
      points.length > limit ? `Only the ${isRanked ? 'largest' : 'first'} ${formatCount(limit)} are drawn` : undefined,
  };
}
