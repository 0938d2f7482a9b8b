import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnFilters, mapColumns } from '../../shared/filters';
import { daysOf } from '../../shared/values/relative-period';
import { readShorthand, writeShorthand } from '../../renderer/features/filters/shorthand';
import {
  ALL_TICKED,
  filterOfTicks,
  isTicked,
  itemsOfList,
  ticksOf,
  withTicks,
} from '../../renderer/features/filters/ticks';
import { filterText } from '../../renderer/workspace/records/cells/filter-text';

const columnOf = (valueType, more = {}) => ({
  name: 'X',
  ordinal: 0,
  dataType: '',
  valueType,
  format: 'plain',
  ...more,
});
const [text, number, date] = ['text', 'decimal', 'datetime'].map((type) => columnOf(type));
const [numberKey, textKey] = ['integer', 'text'].map((type) => columnOf(type, { lookup: { isNamed: true } }));
const words = (filter, column) => filterText(filter, [column], { nameOf: ({ name }) => name });

test.each([
  ['>100', number, 'X is greater than 100'],
  ['10..20', number, 'X is between 10 and 20'],
  ['..20', number, 'X is at most 20'],
  ['1,234.50', number, 'X is 1234.50'],
  ['1,2, 3', number, 'X is 1, 2 or 3'],
  ['<>0', number, 'X is not 0'],
  ['<10, >100', number, 'X is less than 10 or X is greater than 100'],
  ['germ', text, 'X contains germ'],
  ['Germany, France', text, 'X is Germany or France'],
  ['<>Germany, France', text, 'X is not Germany or France'],
  ['=Niger', text, 'X is Niger'],
  ['"Smith, J"*', text, 'X starts with Smith, J'],
  ['<>*a*', text, 'X does not contain a'],
  ['=', text, 'X is empty'],
  ['NULL', text, 'X is NULL'],
  ['"NULL"', text, 'X contains NULL'],
  ['1997', date, 'X is 1997'],
  ['1996,1998-02', date, 'X is 1996 or 1998-02'],
  ['Dec 31, 1997', date, 'X is 1997-12-31'],
  ['1997-03..1997-06', date, 'X is between 1997-03 and 1997-06'],
  ['Last Month', date, 'X is last month'],
  ['last 7 days', date, 'X is in the last 7 days'],
  ['7', numberKey, 'X is 7'],
  ['Chai, Chang', numberKey, 'X name is Chai or Chang'],
  ['Germany or France', text, 'X is Germany or France'],
  ['"this or that"', text, 'X contains this or that'],
  ['9007199254740993.0', columnOf('integer'), 'X is 9007199254740993'],
  ['alf', textKey, 'X contains alf or X name contains alf'],
])('the filter row reads %s, and writes what reads the same', (typed, column, expected) => {
  const filter = readShorthand(typed, column);
  expect(words(filter, column)).toBe(expected);
  expect(readShorthand(writeShorthand(filter, column), column)).toEqual(filter);
});

test.each([
  ['>', number, 'Enter a value after >'],
  ['>>1', number, 'too many signs'],
  ['lots', number, 'lots'],
  ['1,500', number, '1,500'],
  ['1..2..3', number, 'such as 10..20'],
  ['1/2/1998', date, 'two ways'],
  ['a, <>b', text, 'not both'],
])('the filter row refuses %s and says why', (typed, column, reason) => {
  expect(() => readShorthand(typed, column)).toThrow(reason);
});

test('any text survives the way into the box and back', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'a ,;"*.<>=!'), maxLength: 6 });
  const operators = fc.constantFrom('contains', 'notContains', 'startsWith', 'endsWith', 'greater', 'atMost');
  const single = fc.record({ operator: operators, value: texts });
  const range = fc.record({ operator: fc.constant('between'), value: texts, upper: texts });
  const values = fc.array(fc.option(texts), { minLength: 2, maxLength: 4 });
  const list = fc.record({ operator: fc.constantFrom('oneOf', 'noneOf'), values });
  fc.assert(
    fc.property(fc.oneof(single, range, list), (given) => {
      expect(readShorthand(writeShorthand({ ordinal: 0, ...given }, text), text)).toMatchObject({ ...given });
    }),
  );
});

test('a ticked year stays a year, and gives way to its months when one of them is unticked', () => {
  const values = ['1996-12-31', '1997-01-01', '1997-01-02', '1997-03-01', 'n/a'].map((value) => ({ value, count: 2 }));
  const roots = itemsOfList({ values }, date);
  expect(roots.map(({ text, count }) => `${text}: ${count}`)).toEqual(['1996: 2', '1997: 6', 'n/a: 2']);
  const [, year] = roots;
  const [january] = year.children;
  expect(january.text).toBe('January 1997');
  const ticked = withTicks({ ...ALL_TICKED, isAllBut: false }, [year], true, roots);
  expect(filterOfTicks(ticked, date)).toEqual({ ordinal: 0, operator: 'oneOf', values: ['1997'] });
  const fewer = withTicks(ticked, [january.children[0]], false, roots);
  expect(filterOfTicks(fewer, date).values.sort()).toEqual(['1997-01-02', '1997-03']);
  expect(roots.map((item) => isTicked(ticksOf(filterOfTicks(fewer, date), date), item))).toEqual([
    false,
    'mixed',
    false,
  ]);
  expect(filterOfTicks(withTicks(ALL_TICKED, [january], false, roots), date)).toMatchObject({
    operator: 'noneOf',
    values: ['1997-01'],
  });
  expect(filterOfTicks(ALL_TICKED, date)).toBeUndefined();
});

test.each([
  ['yesterday', undefined, '2024-03-02 2024-03-02'],
  ['thisWeek', undefined, '2024-02-26 2024-03-03'],
  ['thisWeek', 7, '2024-03-03 2024-03-09'],
  ['lastMonth', undefined, '2024-02-01 2024-02-29'],
  ['lastQuarter', undefined, '2023-10-01 2023-12-31'],
  ['nextYear', undefined, '2025-01-01 2025-12-31'],
  ['yearToDate', undefined, '2024-01-01 2024-03-03'],
  ['last7Days', undefined, '2024-02-26 2024-03-03'],
])('late on Sunday 3 March 2024, %s is', (period, firstDay, days) => {
  expect(daysOf(period, new Date(2024, 2, 3, 23, 59), firstDay).join(' ')).toBe(days);
});

test("mapping a tree's columns reaches into groups, drops what is gone, and leaves a child's columns alone", () => {
  const is = (ordinal) => ({ ordinal, operator: 'isNull', value: null });
  const child = {
    operator: 'has',
    child: { schema: '', name: 'c' },
    filters: [{ column: 'a', operator: 'isNull', value: null }],
  };
  const tree = [{ operator: 'any', filters: [is(0), { operator: 'all', filters: [is(2)] }, child] }, is(1)];
  const named = mapColumns(tree, ({ ordinal }) => (ordinal < 2 ? { column: 'ab'[ordinal] } : undefined));
  expect(columnFilters(named).map(({ column, ordinal }) => column ?? ordinal)).toEqual(['a', 'b']);
  expect(mapColumns(named, ({ column }) => ({ ordinal: 'ab'.indexOf(column) }))).toEqual([
    { operator: 'any', filters: [is(0), child] },
    is(1),
  ]);
});
