import Big from 'big.js';
import type { Row } from '../../../shared/ipc/browsing';
import { amountOf } from '../../../shared/values/format';
import { mentionsOf } from '../../../shared/views/default-format';
import type { RecordColumn } from '../../../shared/views/layout';
import { holdsNumbers } from '../../workspace/records/cells/totals';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { ownColumns } from '../outline/child-sources';
import { type PrintedColumn, amountText, captionOf, printedSum } from './printed-text';

const DISCOUNT = /discount|rebate|^disc(_?(pct|percent|rate))?$/i;

/**
 * For lines with a price and a quantity and no total of their own. It is a guess, so its caption is its formula, and
 * says when a discount is left out.
 */
export function lineTotalColumn(records: RecordSet, rows: Row[], isComplete: boolean): PrintedColumn[] {
  const columns = ownColumns(records);
  const find = (pattern: RegExp): RecordColumn | undefined =>
    columns.find((column) => !column.computed && pattern.test(column.name) && holdsNumbers(column, records.state));
  const amountsOf = (column: RecordColumn | undefined): (Big | undefined)[] =>
    rows.map(({ cells }) => column && amountOf(cells[column.ordinal] ?? null, column));
  const [price, quantity] = [find(/^(unit|list|item)?[_ ]?price$/i), find(/^(order[_ ]?)?(quantity|qty)$/i)];
  if (!price || !quantity || find(/^(?!.*discount).*(total|amount|extended)/i)) return [];

  const discount = find(DISCOUNT);
  const given = amountsOf(discount);
  const isDiscounted = discount !== undefined && given.some((part) => part && !part.eq(0));
  const areFractions =
    isDiscounted &&
    discount.format !== 'currency' &&
    discount.valueType !== 'integer' &&
    given.every((part) => !part || (part.gte(0) && part.lte(1)));
  // The user's own figure takes its place, unless that leaves out a discount.
  const used = [price, ...(isDiscounted ? [discount] : [])];
  const isComputed = columns.some(
    ({ computed }) => computed && used.every(({ name }) => mentionsOf(name, computed.formula).length > 0),
  );
  if (isComputed) return [];

  const quantities = amountsOf(quantity);
  const amounts = amountsOf(price).map((each, index) => {
    const count = quantities[index];
    return each && count && each.times(count).times(new Big(1).minus((areFractions && given[index]) || 0));
  });
  const taken = (name: string): string => (areFractions ? ` × (1 − ${name})` : `, before ${name}`);
  const less = isDiscounted ? taken(captionOf(discount)) : '';
  const caption = `${captionOf(price)} × ${captionOf(quantity)}${less}`;
  return [
    {
      caption,
      isNumber: true,
      texts: amounts.map((amount) => amountText(amount, price)),
      isLineTotal: true,
      ...(isComplete && printedSum(amounts, price)),
    },
  ];
}
