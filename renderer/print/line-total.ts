import Big from 'big.js';
import type { Row } from '../../shared/ipc/rows';
import { holdsNumbers } from '../columns/totals';
import { ownColumns } from '../outline/child-sources';
import { amountOf, cellText } from '../records/cell-text';
import type { RecordColumn } from '../records/layout';
import type { RecordSet } from '../records/record-set';
import { type PrintedColumn, captionOf } from './printed-text';

/** For lines with a price and a quantity and no total of their own. It is a guess, so its caption is its formula. */
export function lineTotalColumn(records: RecordSet, rows: Row[], isComplete: boolean): PrintedColumn[] {
  const columns = ownColumns(records);
  const find = (pattern: RegExp): RecordColumn | undefined =>
    columns.find((column) => pattern.test(column.name) && holdsNumbers(column, records.state));
  const amountsOf = (column: RecordColumn | undefined): (Big | undefined)[] =>
    rows.map(({ cells }) => column && amountOf(cells[column.ordinal] ?? null, column));
  const [price, quantity] = [find(/^(unit|list|item)?[_ ]?price$/i), find(/^(order[_ ]?)?(quantity|qty)$/i)];
  const isComputed = columns.some(({ computed }) => computed && computed.formula.kind !== 'days');
  if (!price || !quantity || isComputed || find(/total|amount|extended/i)) return [];

  const discount = find(/^discount$/i);
  const given = amountsOf(discount?.format === 'currency' ? undefined : discount);
  const areFractions =
    given.some((part) => part?.gt(0)) && given.every((part) => !part || (part.gte(0) && part.lte(1)));
  const quantities = amountsOf(quantity);
  const amounts = amountsOf(price).map((each, index) => {
    const count = quantities[index];
    return each && count && each.times(count).times(new Big(1).minus((areFractions && given[index]) || 0));
  });
  const textOf = (amount: Big | undefined): string =>
    amount ? cellText(amount.toFixed(), { ...price, valueType: 'decimal', scale: 0 }) : '';
  const sum = amounts.reduce<Big>((all, amount) => all.plus(amount ?? 0), new Big(0));
  const less = discount && areFractions ? ` × (1 − ${captionOf(discount)})` : '';
  const caption = `${captionOf(price)} × ${captionOf(quantity)}${less}`;
  return [
    {
      caption,
      isNumber: true,
      texts: amounts.map(textOf),
      total: isComplete ? textOf(sum) : undefined,
      isLineTotal: true,
    },
  ];
}
