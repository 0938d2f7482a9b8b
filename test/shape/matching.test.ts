import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Connection } from '../../main/data';
import { keyReader } from '../../main/data/shape/keys';
import { program } from '../support/browser-host';
import { copyOfRealData, hasRealData, noRealData, sqliteFile } from '../support/files';
import { nestedRows } from './shape-contract';

const columnOf = ([, valueType, dataType = '', ignores = undefined]) => ({ name: 'k', valueType, dataType, ignores });
const keyOf = (key, parent) => keyReader([0], [columnOf(key)], [columnOf(parent)])(key);

test.each([
  [[1n, 'integer'], ['1.00', 'decimal'], true],
  [[0.5, 'float'], ['0.50', 'decimal'], true],
  [[9007199254740993n, 'integer'], [9007199254740992n, 'integer'], false],
  [['AB   ', 'text', 'nchar(5)'], ['AB', 'text', 'varchar(5)'], true],
  [['AB ', 'text', 'varchar(5)'], ['AB', 'text', 'varchar(5)'], false],
  [[1n, 'integer'], ['01', 'text'], true],
  [['É', 'text', '', ['asciiCase']], ['é', 'text'], false],
  [['É', 'text', '', ['case', 'accents']], ['e', 'text'], true],
  [['a', 'text'], ['A', 'text', '', ['case']], false],
  [['2025-01-01 00:15:00.50 +05:45', 'datetimeoffset'], ['2024-12-31 18:30:00.5 +00:00', 'datetimeoffset'], true],
  [['01', 'text'], ['1', 'text'], false],
  [['2025-01-31', 'date'], ['2025-01-31 00:00:00.000', 'datetime'], true],
  [['2025-01-31 10:00:00.10', 'datetime'], ['2025-01-31 10:00:00.1000000', 'datetime'], true],
  [['2025-01-31 10:00:00.1000001', 'datetime'], ['2025-01-31 10:00:00.1', 'datetime'], false],
  [['6F9619FF-8B86-D011-B42D-00C04FC964FF', 'guid'], ['6f9619ff-8b86-d011-b42d-00c04fc964ff', 'guid'], true],
])('the keys %o and %o match: %s', (left, right, matches) => {
  expect(keyOf(left, left) === keyOf(right, left)).toBe(matches);
});

test("each parent gets the rows that the engine's own join gives it", async () => {
  const file = sqliteFile('CREATE TABLE parent (id, a, b); CREATE TABLE child (id, a, b)');
  await using connection = new Connection(file, { isolated: false });
  await connection.open();
  const run = async (text, values = []) => {
    const command = connection.createCommand(text);
    for (const value of values) command.parameters.add('?', value);
    await using reader = await command.executeReader();
    return await nestedRows(reader);
  };
  const value = fc.constantFrom(null, 0n, 1n, 1.5, 2n ** 53n, 2n ** 53n + 1n, '', 'a', 'A', 'a","', Uint8Array.of(1));
  const rows = fc.array(fc.tuple(value, value), { maxLength: 30, size: 'max' });
  await run('PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY');
  await fc.assert(
    fc.asyncProperty(fc.record({ parent: rows, child: rows }), fc.boolean(), async (tables, isComposite) => {
      for (const [table, keys] of Object.entries(tables)) {
        const inserts = keys.map((_, id) => `INSERT INTO ${table} VALUES (${id}, ?, ?)`);
        await run([`DELETE FROM ${table}`, ...inserts].join(';'), keys.flat());
      }
      const shaped = await run(`SHAPE {SELECT * FROM parent ORDER BY id}
        APPEND ({SELECT * FROM child ORDER BY id} RELATE a TO a ${isComposite ? ', b TO b' : ''})`);
      const joined = await run(`SELECT p.id, c.id FROM parent p
        JOIN child c ON p.a = c.a ${isComposite ? 'AND p.b = c.b' : ''} ORDER BY 1, 2`);
      expect(shaped).toHaveLength(tables.parent.length);
      expect(shaped.flatMap(([id, , , children]) => children.map(([child]) => [id, child]))).toEqual(joined);
    }),
  );
});

test("`rowglass query` nests order 10248's three lines in JSON", async ({ skip }) => {
  skip(!hasRealData, noRealData);
  const sql = `SHAPE {SELECT OrderID FROM Orders WHERE OrderID = @id}
    APPEND ({SELECT OrderID, ProductID, Quantity FROM [Order Details]} RELATE OrderID TO OrderID) AS Lines`;
  const options = ['--param', 'id:integer=10248', '--format', 'json'];
  const { stdout } = await promisify(execFile)(process.execPath, [
    program,
    'query',
    copyOfRealData('northwind.db'),
    sql,
    ...options,
  ]);
  const line = (ProductID, Quantity) => ({ OrderID: 10248, ProductID, Quantity });
  expect(JSON.parse(stdout)).toEqual([{ OrderID: 10248, Lines: [line(11, 12), line(42, 10), line(72, 5)] }]);
});
