import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nameOf, writtenName } from '../../shared/sql/names';
import { suggestNames } from '../../shared/sql/suggestions';
import { tokenize } from '../../shared/sql/tokens';
import { providerOf } from '../../main/data/providers/registry';
import { formatSql } from '../../renderer/features/query/editor/format';
import { toArgument } from '../../renderer/features/query/tabs/entries';

const [sqlite, tsql, postgres] = ['sqlite', 'sqlserver', 'postgres'].map(providerOf);

describe('completion', () => {
  function suggested(marked, engine = sqlite) {
    const schema = engine.capabilities.defaultSchema;
    const columnLists = [
      { schema, name: 'Orders', columns: ['OrderID', 'order'] },
      { schema, name: 'Order Details', columns: ['Quantity'] },
      ...(schema ? [{ schema: 'sales', name: 'Orders', columns: ['region'] }] : []),
    ];
    const objects = [
      ...columnLists.map((list) => ({ ...list, kind: 'table' })),
      { schema, name: 'p', kind: 'procedure' },
    ];
    const found = suggestNames(marked.replace('‸', ''), marked.indexOf('‸'), engine, { objects, columnLists });
    return found?.names.map(({ written }) => written);
  }

  test.each([
    ['SELECT * FROM ord‸', sqlite, ['Orders', '"Order Details"']],
    ['SELECT * FROM orders o, ‸', sqlite, ['Orders', '"Order Details"']],
    ['SELECT o.‸ FROM orders o', sqlite, ['OrderID', '"order"']],
    ['SELECT D.Q‸ FROM Orders o JOIN [Order Details] AS d ON 1', sqlite, ['Quantity']],
    ['SELECT 1 FROM Orders x; SELECT x.‸ FROM "Order Details" x', sqlite, ['Quantity']],
    ['UPDATE orders SET or‸', sqlite, ['OrderID', '"order"', 'orders']],
    ['INSERT INTO orders (‸', sqlite, ['OrderID', '"order"', 'orders']],
    ['SELECT * FROM orders o‸', sqlite, []],
    ["SELECT 'o.‸' FROM orders o", sqlite, undefined],
    ['SELECT 1 -- FROM ‸', sqlite, undefined],
    ['SELECT * FROM [Order D‸', tsql, ['Orders', '[Order Details]', 'sales.Orders', 'dbo', 'sales']],
    ['SELECT * FROM sales.‸', tsql, ['Orders']],
    ['SELECT 1 FROM Orders s\nSELECT s.‸ FROM sales.Orders s', tsql, ['region']],
    ['EXEC ‸', tsql, ['p']],
    ['SELECT o.‸ FROM "Orders" o', postgres, ['"OrderID"', '"order"']],
  ])('%j', (marked, engine, expected) => expect(suggested(marked, engine)).toEqual(expected));

  test('any name is written as one token that stands for it', () => {
    const holds = (name, syntax) => {
      expect([...tokenize(writtenName(name, syntax), syntax)].map((token) => nameOf(token, syntax))).toEqual([name]);
    };
    fc.assert(fc.property(fc.string(), fc.constantFrom(sqlite.syntax, tsql.syntax, postgres.syntax), holds));
  });
});

describe('formatting', () => {
  test('lays out statements, and keeps comments and parameters', () => {
    expect(formatSql('-- first\nselect a,:b from t where c=?;select 2;', sqlite.syntax)).toBe(
      '-- first\nselect\n  a,\n  :b\nfrom\n  t\nwhere\n  c = ?;\n\nselect\n  2;',
    );
  });

  test('keeps GO lines, and a batch that it cannot read', () => {
    expect(formatSql('select 1\nGO 2\n{CALL p(?)}\ngo\n', tsql.syntax)).toBe('select\n  1\nGO 2\n{CALL p(?)}\ngo\n');
  });

  test('says so when it can read nothing', () => {
    expect(() => formatSql('select (', sqlite.syntax)).toThrow('does not understand');
  });
});

test.each([
  ['text', {}, []],
  ['text', { text: '' }, [{ text: '' }]],
  ['integer', { text: '' }, []],
  ['integer', { text: '7', isNull: true }, [null]],
  ['binary', { text: '0x41', file: '/a.png' }, [{ file: '/a.png' }]],
])('a %s entry %j has the values %j', (type, entry, values) => {
  expect(toArgument('a', type, entry).map(({ value }) => value)).toEqual(values);
});
