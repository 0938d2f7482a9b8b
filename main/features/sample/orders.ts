import type { Value } from '../../../shared/values/value';
import { customerRows } from './customers';
import { SALES_STAFF } from './employees';
import { productRows } from './products';

const FIRST_ORDER = 1001;
const ORDER_COUNT = 240;
const LAST_DAY = 352;
const CARRIERS = ['Road', 'Road', 'Rail', 'Courier'];

const dateOf = (day: number): string => new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);

/** A year of trade, the same every time. */
export function orderRows(): { orders: (Value | undefined)[][]; lines: (Value | undefined)[][] } {
  let seed = 2025;
  const below = (limit: number): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const orders: (Value | undefined)[][] = [];
  const lines: (Value | undefined)[][] = [];
  for (let index = 0; index < ORDER_COUNT; index++) {
    const id = FIRST_ORDER + index;
    // Trade grows through the year, and the oldest customers order most.
    const day = Math.round(LAST_DAY * (index / (ORDER_COUNT - 1)) ** 0.85);
    const customer = index === 0 ? 1 : 1 + Math.min(below(customerRows.length), below(customerRows.length + 12));
    const shipped = day + 1 + below(9);
    const employee = SALES_STAFF[below(SALES_STAFF.length)];
    const dates = [dateOf(day), dateOf(day + 7 * (1 + below(2))), shipped > LAST_DAY ? null : dateOf(shipped)];
    orders.push([id, customer, employee, ...dates, CARRIERS[below(CARRIERS.length)], (650 + below(700) * 5) / 100]);

    const shelf = [...productRows];
    const lineCount = index === 0 ? 3 : 1 + below(5);
    const basket = Array.from({ length: lineCount }, () => shelf.splice(below(shelf.length), 1)).flat();
    for (const [product, , , , price] of basket.sort((a, b) => a[0] - b[0]))
      lines.push([id, product, price, 1 + below(12)]);
  }
  return { orders, lines };
}
