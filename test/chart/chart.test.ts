import Big from 'big.js';
import { expect, test } from 'vitest';
import { geometryOf } from '../../renderer/features/chart/geometry';
import { withEmptyPeriods } from '../../renderer/features/chart/periods';

test.each([
  ['day', ['2024-02-28', '2024-03-01'], ['2024-02-28', '2024-02-29', '2024-03-01']],
  ['month', [null, '2024-11', '2025-02'], [null, '2024-11', '2024-12', '2025-01', '2025-02']],
  ['year', ['1969', '1972'], ['1969', '1970', '1971', '1972']],
  ['month', ['2025-01', '9999-12'], ['2025-01', '9999-12']],
  ['month', ['0000-00', '2025-01', 'infinit'], ['0000-00', '2025-01', 'infinit']],
])('each %s between %j is on the axis', (period, labels, expected) => {
  const points = withEmptyPeriods(
    labels.map((label) => ({ label })),
    period,
    undefined,
  );
  expect(points.map(({ label }) => label)).toEqual(expected);
});

test.each([[[5, 7]], [[-3, 2]], [[-0.2, -0.1]], [[0, 0]], [['1e400', 1]], [[1e300]]])(
  'the scale of %j takes in zero and stays on the page',
  (amounts) => {
    const { y, ticks, bottom } = geometryOf(
      amounts.map((amount) => ({ label: 'a', amount: new Big(amount) })),
      600,
      400,
      false,
    );
    expect(ticks.map(({ value }) => value + 0)).toContain(0);
    for (const amount of amounts) expect(y(Number(amount))).toSatisfy((top) => top > 0 && top <= bottom);
  },
);

test('labels are slanted, and then thinned out, when they do not fit', () => {
  const fit = (count) => {
    const { isSlanted, labels } = geometryOf(Array(count).fill({ label: 'Some label' }), 600, 400, false);
    return [isSlanted, labels.length === count];
  };
  expect([fit(4), fit(20), fit(200)]).toEqual([
    [false, true],
    [true, true],
    [true, false],
  ]);
});
