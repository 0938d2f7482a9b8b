import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseBlock } from '../../shared/editing/pasted-block';
import { stageText } from '../../shared/editing/staged-value';
import { withSpelling } from '../../shared/values/spelling';
import { providerOf } from '../../main/data/providers/registry';
import { describeColumn } from '../../main/data/providers/sqlserver/sql/types';
import { limitsOf } from '../../main/data/seam/provider';
import { orderChanges } from '../../main/features/editing/order';
import { discard, setValues } from '../../renderer/features/editing/changes/changes';
import { bestChoice } from '../../renderer/features/editing/changes/parent-choice';
import { stageTyped } from '../../renderer/features/editing/changes/typed-text';
import { toClipboardForms } from '../../renderer/workspace/records/cells/clipboard-forms';
import { newRow } from './editing';

const table = { schema: '', name: 't' };
const value = (given) => ({ kind: 'value', value: given });
const change = (id, kind, values = {}, original = {}) => ({
  id,
  kind,
  table,
  values: Object.entries(values).map(([column, staged]) => ({ column, staged })),
  original: Object.entries(original).map(([column, cell]) => ({ column, cell })),
});

test.for([
  [{ type: 'tinyint' }, '255', '256', 'from 0 to 255'],
  [{ type: 'int' }, '-2147483648', '1.5', 'a whole number'],
  [{ type: 'money' }, '922337203685477.5807', '922337203685477.5808', 'holds numbers from'],
  [{ type: 'money' }, '1.23450', '1.23456', '4 decimal places'],
  [{ type: 'decimal', precision: 5, scale: 2 }, '-999.99', '1000', '3 digits before'],
  [{ type: 'decimal', precision: 2, scale: 2 }, '0.99', '1', '0 digits before'],
  [{ type: 'real' }, '0.15', '16777217', 'would be rounded'],
  [{ type: 'real' }, '3e38', '1e39', 'would be rounded'],
  [{ type: 'float' }, '0.10000000000000001', '9007199254740993', 'would be rounded to 9007199254740992'],
  [{ type: 'float' }, '1e300', 'Infinity', 'cannot hold'],
  [{ type: 'datetime' }, '2025-01-31 10:00:00.997', '2025-01-31 10:00:00.999', 'end in 0, 3 or 7'],
  [{ type: 'datetime' }, '1753-01-01', '1752-12-31', 'holds dates from'],
  [{ type: 'smalldatetime' }, '2025-01-31 10:01', '2025-01-31 10:01:30', 'whole minutes'],
  [
    { type: 'datetime2', scale: 7 },
    '2025-06-01 10:00:00.1234567',
    '2025-06-01 10:00:00.12345678',
    '7 digits of a second',
  ],
  [{ type: 'time', scale: 0 }, '10:00:00.000', '10:00:00.5', '0 digits of a second'],
  [{ type: 'date' }, '2024-02-29', '2025-02-29', 'Enter a date'],
  [{ type: 'nvarchar', bytes: 4 }, '😀', '😀a', '2 characters at most'],
  [{ type: 'varbinary', bytes: 2 }, '0x4142', '0x414243', '2 bytes at most'],
  [{ type: 'json' }, '{"a": 1}', '{a: 1}', 'not JSON'],
])('a column of %o takes %s and flags %s', ([facts, fits, fitsNot, reason]) => {
  const column = describeColumn('c', facts);
  const limits = limitsOf(providerOf('sqlserver'), column);
  expect(stageText(fits, column, limits).kind).toBe('value');
  expect(stageText(fitsNot, column, limits)).toEqual({
    kind: 'unfit',
    text: fitsNot,
    problem: expect.stringContaining(reason),
  });
});

test.for([
  ['decimal', 14, '14.00', '14.01'],
  ['decimal', '100.00', '100', '1'],
  ['boolean', 1n, 'yes', 'no'],
  ['datetime', '2025-01-31 00:00:00.000', '2025-01-31', '2025-01-31 00:00:00.001'],
  ['text', '1.0', '1.0', '1'],
  ['integer', null, '', '0'],
])('a %s that was %s is unchanged by %j and changed by %j', ([valueType, was, same, other]) => {
  const column = { name: 'c', dataType: '', valueType };
  const changes = new Map();
  setValues(changes, change('a', 'update', {}, { c: was }), [{ column, staged: stageText(other, column, {}) }]);
  expect(changes.size).toBe(1);
  setValues(changes, changes.get('a'), [{ column, staged: stageText(same, column, {}) }]);
  expect(changes.size).toBe(0);
});

test.for([
  ['text', 'date', '1996-07-04 00:00:00.000', '2025-01-31', '2025-01-31 00:00:00.000'],
  ['text', 'date', '1996-07-04 00:00:00', '2025-02-30', undefined],
  ['text', 'plain', '1996-07-04 00:00:00', '2025-02-30', '2025-02-30'],
  ['any', 'currency', 9.8, '14.50', 14.5],
  ['any', 'currency', 9.8, '100.00', 100n],
  ['any', 'plain', 7n, '007', '007'],
  ['any', 'plain', '1.10', '1.20', '1.20'],
])(
  'a column of %s, shown as %s and holding %s, reads %j as its other values are',
  ([valueType, format, model, text, expected]) => {
    const column = withSpelling({ name: 'c', dataType: '', valueType, format, ordinal: 0 }, [null, model]);
    expect(stageTyped(text, column, {}).value).toBe(expected);
  },
);

test('removing a new row takes its new children along, and frees the stored rows that were pointed at it', () => {
  const all = [
    change('order', 'insert'),
    change('line', 'insert', { order: newRow('order', 'id') }),
    change('note', 'insert', { line: newRow('line', 'id') }),
    change('moved', 'update', { order: newRow('order', 'id') }),
    change('changed', 'update', { order: newRow('order', 'id'), qty: value(2n) }),
  ];
  const changes = new Map(all.map((entry) => [entry.id, entry]));
  discard(changes, ['order']);
  expect([...changes.values()]).toEqual([change('changed', 'update', { qty: value(2n) })]);
});

const reportsTo = [{ child: table, childColumns: ['boss'], parent: table, parentColumns: ['id'] }];

test('in any tree, parents are inserted before their children and deleted after them', () => {
  const trees = fc
    .array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 30 })
    .map((picks) =>
      picks
        .map(([boss, place], id) => ({ id, boss: id === 0 ? null : boss % id, place }))
        .sort((a, b) => a.place - b.place),
    );
  fc.assert(
    fc.property(trees, (rows) => {
      const ordered = (changes) => orderChanges(changes, reportsTo).map(({ id }) => id);
      const inserted = ordered(rows.map(({ id, boss }) => change(id, 'insert', { id: value(id), boss: value(boss) })));
      const deleted = ordered(rows.map(({ id, boss }) => change(id, 'delete', {}, { id, boss })));
      expect([inserted.length, deleted.length]).toEqual([rows.length, rows.length]);
      for (const { id, boss } of rows.filter((row) => row.boss !== null)) {
        expect(inserted.indexOf(boss)).toBeLessThan(inserted.indexOf(id));
        expect(deleted.indexOf(boss)).toBeGreaterThan(deleted.indexOf(id));
      }
    }),
  );
});

test('a circle of 10,000 rows is put in some order', () => {
  const rows = Array.from({ length: 10_000 }, (_, id) =>
    change(id, 'insert', { id: value(id), boss: value((id + 1) % 10_000) }),
  );
  expect(orderChanges(rows, reportsTo)).toHaveLength(10_000);
});

test.for([
  [
    'a\tb\r\nc\td\r\n',
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
  ],
  ['\t""\tNULL\t', [[null, '', 'NULL', null]]],
  ['"two\nlines"\t"say ""hi"""', [['two\nlines', 'say "hi"']]],
  ['"Old" Tom\t12" pizza\t"open', [['"Old" Tom', '12" pizza', '"open']]],
  ['1\n\n3\r4', [['1'], [null], ['3'], ['4']]],
])('the pasted text %j gives its cells', ([text, cells]) => {
  expect(parseBlock(text)).toEqual(cells);
});

test('a block that Rowglass copies is pasted as the same values', () => {
  const cell = fc.option(fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', ' ', 'é') }));
  const columns = ['a', 'b'].map((name) => ({ name, dataType: '', valueType: 'text' }));
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1 }), (rows) => {
      expect(parseBlock(toClipboardForms(rows, columns).plain)).toEqual(rows);
    }),
  );
});

test('a typed key chooses the parent with its own case first', () => {
  const choices = ['MW', 'mW'].map((key) => ({ key, label: '', staged: [] }));
  expect(['mW', 'MW', 'mw'].map((text) => bestChoice(text, choices).key)).toEqual(['mW', 'MW', 'MW']);
});
