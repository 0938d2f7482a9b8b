// The rules that are written once, above the providers, and so need only one engine.
import { expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../main/data';
import { sqliteFile } from '../support/files';

async function open(script = '') {
  const connection = new Connection(sqliteFile(script), { isolated: false });
  onTestFinished(() => connection.close());
  await connection.open();
  return connection;
}

async function rowOf(expression) {
  const reader = await (await open()).createCommand(`SELECT ${expression} AS v`).executeReader();
  await reader.read();
  return reader;
}

test.each([
  ['2', 'getBoolean', 'integer', 'boolean'],
  ['256', 'getByte', 'integer', 'byte'],
  ['-1', 'getByte', 'integer', 'byte'],
  ['32768', 'getInt16', 'integer', 'int16'],
  ['2147483648', 'getInt32', 'integer', 'int32'],
  ['1.5', 'getInt64', 'float', 'int64'],
  ["'1'", 'getFloat', 'text', 'float'],
  ['9007199254740993', 'getDouble', 'integer', 'double'],
  ["'much'", 'getDecimal', 'text', 'decimal'],
  ["'2025-02-30'", 'getDateTime', 'text', 'dateTime'],
  ["x'00'", 'getGuid', 'binary', 'guid'],
  ["x'41'", 'getChars', 'binary', 'string'],
  ["'A'", 'getBytes', 'text', 'bytes'],
])('%s is not rounded, cut or guessed at by %s', async (expression, getter, held, wanted) => {
  const reader = await rowOf(expression);
  expect(() => reader[getter]('v')).toThrow(new RegExp(`“v”.* ${held} .* ${wanted}\\.`));
});

test('bytes are read by offset, up to the end and past it', async () => {
  const reader = await rowOf("x'0102030405'");
  const part = (...range) => [...reader.getBytes(0, ...range)];
  expect([part(1, 2), part(3), part(4, 9), part(9, 1)]).toEqual([[2, 3], [4, 5], [5], []]);
  expect(() => part(-1, 1)).toThrow(/0 or more/);
});

test.each([-1, 1, 0.5])('there is no column %d', async (ordinal) => {
  const reader = await rowOf('1');
  expect(() => reader.getValue(ordinal)).toThrow(/no column/);
});

test.each([
  [{ text: ' ' }, /no text/],
  [{ timeout: -1 }, /timeout/],
  [{ timeout: NaN }, /timeout/],
  [{ type: 'table' }, /no command type/],
  [{ type: 'storedProcedure' }, /SQLite has no stored procedures/],
])('a command with %o is refused, and the connection stays free', async (settings, message) => {
  const connection = await open();
  await expect(Object.assign(connection.createCommand('SELECT 1'), settings).executeScalar()).rejects.toThrow(message);
  expect(await connection.createCommand('SELECT 1').executeScalar()).toBe(1n);
});

test('an unknown behaviour and a value that cannot be bound are named', async () => {
  const command = (await open()).createCommand('SELECT @when');
  await expect(command.executeReader('sequential')).rejects.toThrow(/“sequential”.*singleRow/);
  command.parameters.add('@when', new Date());
  await expect(command.executeScalar()).rejects.toThrow(/@when cannot be bound/);
});

test('a timeout of 0 sets none, and a cancel while nothing runs does not carry over', async () => {
  const command = (await open()).createCommand('SELECT 1');
  command.timeout = 0;
  command.cancel();
  expect(await command.executeScalar()).toBe(1n);
});

test('a transaction that is disposed of with a reader open closes the reader and rolls back', async () => {
  const connection = await open('CREATE TABLE t (a)');
  let reader;
  {
    await using _transaction = await connection.beginTransaction();
    reader = await connection.createCommand('INSERT INTO t VALUES (1); SELECT * FROM t').executeReader();
  }
  expect([reader.isClosed, await connection.createCommand('SELECT count(*) FROM t').executeScalar()]).toEqual([
    true,
    0n,
  ]);
});

test('after the engine has rolled back, commands wait until that is acknowledged', async () => {
  const connection = await open('CREATE TABLE t (a UNIQUE ON CONFLICT ROLLBACK)');
  const insert = () => connection.createCommand('INSERT INTO t VALUES (1)').executeNonQuery();
  const transaction = await connection.beginTransaction();
  await insert();
  await expect(insert()).rejects.toMatchObject({ kind: 'engine', rolledBack: true });
  await expect(insert()).rejects.toThrow(/rollback\(\)/);
  await transaction.rollback();
  expect(await insert()).toBe(1);
});
