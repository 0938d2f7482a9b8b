import { misuse } from '../../../shared/errors';
import { type ColumnFilter, type ListTest, MOST_VALUES } from '../../../shared/filters';
import type { ListedValue, ValueList } from '../../../shared/ipc/browsing';
import { holdsDates } from '../../../shared/values/spelling';
import { formatCount, valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { RecordColumn } from '../../../shared/views/layout';
import { cellText } from '../../workspace/records/cells/cell-text';

/** A line of a column's list: a value, or a year or month with what it holds. */
export interface Item extends Omit<ListedValue, 'count'> {
  id: string;
  text: string;
  count?: number;
  children?: Item[];
}

/** Either only the chosen items are ticked, or all but those, which includes values that the list does not show. */
export interface Ticks {
  isAllBut: boolean;
  chosen: ReadonlyMap<string, Item>;
}

export const ALL_TICKED: Ticks = { isAllBut: true, chosen: new Map() };

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DATE = 'date ';

export function itemOf({ value, name, count }: Omit<Item, 'id' | 'text'>, column: RecordColumn): Item {
  if (value === null) return { id: 'null', value, text: '(NULL)', count };
  if (holdsDates(column) && typeof value === 'string' && /^\d{4}(-\d\d){0,2}$/.test(value)) {
    const month = MONTHS[Number(value.slice(5)) - 1];
    const text = value.length === 7 && month ? `${month} ${value.slice(0, 4)}` : value;
    return {
      id: DATE + value,
      value,
      text: value.length === 10 ? cellText(value, { ...column, format: 'date' }) : text,
      count,
    };
  }
  const shown = cellText(value, column);
  // A typed 5 and a stored 5.00 are one item, while a text and a number that look alike are found by the same filter.
  const id = `value ${column.format === 'date' ? valueText(value) : shown}`;
  return { id, value, name, count, text: name || (shown === '' ? '(empty)' : shown) };
}

/** The ids of the year and the month that hold an item. */
function holdersOf({ id }: Item): string[] {
  const ends = id.startsWith(DATE) ? [4, 7].map((length) => DATE.length + length) : [];
  return ends.filter((end) => end < id.length).map((end) => id.slice(0, end));
}

/** Days go into their months and years. */
export function itemsOfList({ values }: ValueList, column: RecordColumn): Item[] {
  const roots: Item[] = [];
  const known = new Map<string, Item>();
  function add(item: Item, siblings: Item[]): Item {
    const same = known.get(item.id);
    if (same) return Object.assign(same, { count: (same.count ?? 0) + (item.count ?? 0) });
    known.set(item.id, item);
    siblings.push(item);
    return item;
  }
  for (const listed of values) {
    const item = itemOf(listed, column);
    let siblings = roots;
    for (const id of holdersOf(item))
      siblings = add(itemOf({ value: id.slice(DATE.length), count: listed.count }, column), siblings).children ??= [];
    add(item, siblings);
  }
  return roots;
}

export function withDescendants(items: Item[]): Item[] {
  return items.flatMap((item) => [item, ...withDescendants(item.children ?? [])]);
}

export function isTicked(ticks: Ticks, item: Item): boolean | 'mixed' {
  if ([item.id, ...holdersOf(item)].some((id) => ticks.chosen.has(id))) return !ticks.isAllBut;
  return item.children ? areTicked(ticks, item.children) : ticks.isAllBut;
}

export function areTicked(ticks: Ticks, items: Item[]): boolean | 'mixed' {
  const [first = false, other] = new Set(items.map((item) => isTicked(ticks, item)));
  return other === undefined ? first : 'mixed';
}

/** Ticks or unticks items. A chosen year or month that holds one of them gives way to what it holds. */
export function withTicks(ticks: Ticks, items: Item[], isOn: boolean, roots: Item[]): Ticks {
  const chosen = new Map(ticks.chosen);
  for (const item of items) {
    let siblings = roots;
    for (const id of holdersOf(item)) {
      siblings = siblings.find((sibling) => sibling.id === id)?.children ?? [];
      if (chosen.delete(id)) for (const sibling of siblings) chosen.set(sibling.id, sibling);
    }
    for (const { id } of withDescendants([item])) chosen.delete(id);
    if (isOn !== ticks.isAllBut) chosen.set(item.id, item);
  }
  return { isAllBut: ticks.isAllBut, chosen };
}

export function ticksOf(test: ListTest | undefined, column: RecordColumn): Ticks {
  if (!test) return ALL_TICKED;
  const items = test.values.map((value, index) => itemOf({ value, name: test.names?.[index] }, column));
  return { isAllBut: test.operator === 'noneOf', chosen: new Map(items.map((item) => [item.id, item])) };
}

/** Nothing while all is ticked. */
export function filterOfTicks({ isAllBut, chosen }: Ticks, { ordinal }: RecordColumn): ColumnFilter | undefined {
  if (chosen.size === 0 && isAllBut) return undefined;
  if (chosen.size === 0) throw misuse('Tick at least one line of the list.');
  if (chosen.size > MOST_VALUES)
    throw misuse(`Up to ${formatCount(MOST_VALUES)} values can be chosen. Use a condition.`);
  const values: Value[] = [...chosen.values()].map(({ value }) => value);
  const names = [...chosen.values()].map(({ name }) => name ?? null);
  return { ordinal, operator: isAllBut ? 'noneOf' : 'oneOf', values, ...(names.some(Boolean) && { names }) };
}
