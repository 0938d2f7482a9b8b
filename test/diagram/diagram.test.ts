import fc from 'fast-check';
import { expect, test } from 'vitest';
import { objectKey } from '../../shared/catalog';
import { BOX, arrange } from '../../renderer/features/diagram/arrange';
import { MOST_TABLES, scopeOf } from '../../renderer/features/diagram/scope';

const table = (number) => ({
  schema: '',
  name: `t${number}`,
  columns: [...'abcdefg'.slice(0, number % 7), 'id', 'up'],
});
const tables = (count) => Array.from({ length: count }, (_, number) => table(number));
const relation = ([child, parent]) => ({
  child: table(child),
  childColumns: ['up'],
  parent: table(parent),
  parentColumns: ['id'],
});
const names = (scope) => scope.tables.map(({ name }) => name);

test('a table is shown with those within reach of it, parents first', () => {
  const chain = [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 4],
  ].map(relation);
  expect(names(scopeOf(tables(6), chain, undefined, 1))).toHaveLength(6);
  expect(names(scopeOf(tables(6), chain, objectKey(table(1)), 1))).toEqual(['t1', 't2', 't0']);
  expect(scopeOf(tables(6), chain, objectKey(table(1)), 2).relations).toEqual(chain.slice(0, 3));
});

test('2,000 tables are shown around the most related, and what is left out is counted', () => {
  const star = Array.from({ length: 500 }, (_, index) => relation([index + 100, 7]));
  const scope = scopeOf(tables(2000), star, 'a table that was dropped', 1);
  expect([scope.centre.name, scope.tables.length, scope.leftOut]).toEqual(['t7', MOST_TABLES, 501 - MOST_TABLES]);
});

test('boxes never overlap, and list the columns that lines end at', () => {
  const pairs = fc.array(fc.tuple(fc.nat(39), fc.oneof(fc.nat(39), fc.constant(0))), { maxLength: 40, size: 'max' });
  const overlap = (one, other) =>
    Math.abs(one.x - other.x) < BOX.width && one.y < other.y + other.height && other.y < one.y + one.height;
  fc.assert(
    fc.property(pairs, fc.boolean(), (ends, listsAll) => {
      const relations = ends.map(relation);
      const boxes = arrange(scopeOf(tables(40), relations, undefined, 1), relations, listsAll);
      expect(boxes.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
      expect(boxes.filter((one) => boxes.some((other) => one !== other && overlap(one, other)))).toEqual([]);
      for (const [child] of ends)
        expect(boxes[child].columns).toContainEqual({ name: 'up', isReferred: false, refers: true });
    }),
    { numRuns: 40 },
  );
});
