import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LOOP_LIMITS, loopMembers } from '../../main/features/outline/loops';
import { Lines } from '../../renderer/features/outline/lines';
import { backEnd } from '../support/back-end';
import { sqliteFile } from '../support/files';

test('the lines are those of a plain walk through the outline, and each is found at its place', () => {
  const { branch } = fc.letrec((tie) => ({
    group: fc.record({ isInline: fc.boolean(), branch: fc.option(tie('branch'), { nil: undefined, maxDepth: 3 }) }),
    branch: fc
      .tuple(
        fc.nat(6),
        fc.array(fc.tuple(fc.nat(7), fc.record({ groups: fc.array(tie('group'), { maxLength: 2 }) })), {
          maxLength: 2,
        }),
      )
      .map(([count, expansions]) => ({ records: { state: { count } }, expansions: new Map(expansions) })),
  }));
  const walk = ({ records, expansions }, level) =>
    Array.from({ length: records.state.count }, (_, position) => [
      `row ${position} at ${level}`,
      ...(expansions.get(position)?.groups ?? []).flatMap(({ isInline, branch: inner }) => {
        const rows = inner ? walk(inner, level + (isInline ? 1 : 2)) : [];
        return isInline
          ? rows
          : [`group at ${level + 1}`, ...(rows.length > 0 ? [`header at ${level + 2}`] : []), ...rows];
      }),
    ]).flat();
  fc.assert(
    fc.property(branch, (root) => {
      const lines = new Lines([root]);
      const all = Array.from({ length: lines.count }, (_, index) => lines.at(index));
      const texts = all.map(
        ({ kind, position, level }) => `${kind}${kind === 'row' ? ` ${position}` : ''} at ${level}`,
      );
      expect(texts).toEqual(walk(root, 1));
      all.forEach((line, index) => line.kind === 'header' || expect(lines.indexOf(line)).toBe(index));
      expect(lines.at(lines.count)).toBeUndefined();
    }),
  );
});

test('ten million rows are listed without being gone through', () => {
  const expansions = new Map([[9_999_998, { groups: [{ isInline: false }] }]]);
  const branch = { records: { state: { count: 10_000_000 } }, expansions };
  const lines = new Lines([branch]);
  expect(lines.at(10_000_000)).toMatchObject({ kind: 'row', position: 9_999_999 });
  expect(lines.rangesIn(9_999_997, 30).get(branch)).toEqual({ first: 9_999_997, count: 3 });
});

test('every row is reached from a row without a parent, or else from exactly one member of a loop', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(14), { maxLength: 12 }), (parentOf) => {
      const members = loopMembers(new Map(parentOf.entries()));
      for (const start of parentOf.keys()) {
        const above = new Set();
        let node = start;
        for (; node < parentOf.length && !above.has(node); node = parentOf[node]) above.add(node);
        expect(members.filter((member) => above.has(member))).toHaveLength(above.has(node) ? 1 : 0);
      }
    }),
  );
});

async function loopsOf(rows) {
  const { call, open } = backEnd();
  const { handle } = await open(
    sqliteFile(`CREATE TABLE part (a, b, up_a, up_b, PRIMARY KEY (a, b)); INSERT INTO part ${rows}`),
  );
  const relation = { childColumns: ['up_a', 'up_b'], parentColumns: ['a', 'b'] };
  return call('outline.loops', { database: handle, table: { schema: '', name: 'part' }, ...relation });
}

test('loops are found through a composite key, a row that is its own parent too', async () => {
  const loops = await loopsOf(`VALUES (1, 'top', NULL, NULL), (1, 'under', 1, 'top'), (2, 'self', 2, 'self'),
    (3, 'x', 3, 'y'), (3, 'y', 3, 'x'), (3, 'tail', 3, 'x'), (4, 'dangling', 9, 'z')`);
  expect(loops.isComplete).toBe(true);
  expect(loops.keys.map(([first]) => first).sort()).toEqual([2n, 3n]);
});

test('more loops than are given is said', async () => {
  const loops =
    await loopsOf(`WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${LOOP_LIMITS.loops})
    SELECT i, i, i, i FROM n`);
  expect([loops.keys.length, loops.isComplete]).toEqual([LOOP_LIMITS.loops, false]);
});
