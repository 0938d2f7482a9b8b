import { expect, test } from 'vitest';
import { Parameter } from '../../main/data';
import { queryOn, readResults, readRows } from '../../main/data/classes/statement';
import { testServer } from './test-server';

const server = testServer('commands');
const scalar = (connection, text) => connection.createCommand(text).executeScalar();
const books = (connection) => connection.provider.catalog.table(queryOn(connection), { schema: 'dbo', name: 'Books' });

test('a procedure gives its three results, its message, its outputs and its return value', async () => {
  const command = (await server.connect()).createCommand('[dbo].[report]');
  command.type = 'storedProcedure';
  const returned = command.parameters.add('RETURN_VALUE', null, { direction: 'returnValue' });
  command.parameters.add('shelf', 'A1');
  const total = command.parameters.add('total', null, { direction: 'output', dataType: 'int' });
  const price = command.parameters.add('price', '922337203685477.5806', {
    direction: 'inputOutput',
    dataType: 'money',
  });
  const messages = [];
  command.onMessage = ({ text }) => messages.push(text);
  const results = [];
  const reader = await command.executeReader();
  do results.push([reader.getName(0).toLowerCase(), (await Array.fromAsync(reader)).flat()]);
  while (await reader.nextResult());
  await reader.close();
  expect(results).toEqual([
    ['title', ['Coasts', '100% [inland]']],
    ['name', []],
    ['three', [3n]],
  ]);
  expect([messages, total.value, price.value, returned.value]).toEqual([['half way'], 5n, '922337203685477.5807', 7n]);
});

test('a text command sets its output parameters', async () => {
  const command = (await server.connect()).createCommand("SET @word = N'水'; SET @count = @count + 1");
  const word = command.parameters.add('word', null, { direction: 'output', type: 'text' });
  const count = command.parameters.add('count', 41, { direction: 'inputOutput' });
  await command.executeNonQuery();
  expect([word.value, count.value]).toEqual(['水', 42n]);
});

test('a temp table outlasts its command, also one with parameters, and no other connection sees it', async () => {
  const connection = await server.connect();
  const awkward = "it's\\\na line";
  const parameters = [new Parameter('?', awkward), new Parameter('?', '19.99', { type: 'decimal', dataType: 'money' })];
  await readRows(connection, {
    text: 'CREATE TABLE #t (a nvarchar(40), b money); INSERT INTO #t VALUES (?, ?)',
    parameters,
  });
  expect(await readRows(connection, { text: 'SELECT * FROM #t' })).toEqual([[awkward, '19.9900']]);
  await expect(scalar(await server.connect(), 'SELECT a FROM #t')).rejects.toMatchObject({ kind: 'engine' });
});

test('an error keeps its number, class, state and line', async () => {
  const connection = await server.connect();
  await expect(scalar(connection, 'SELECT 1\n\nSELECT 1/0')).rejects.toMatchObject({
    number: 8134,
    class: 16,
    state: 1,
    line: 3,
  });
  const parameters = [new Parameter('text', 'two\nlines')];
  const text = 'SELECT @text AS a INTO #lines\nSELECT 1/0';
  await expect(readRows(connection, { text, parameters })).rejects.toMatchObject({ number: 8134, line: 2 });
});

test('the connection follows USE and a transaction begun in text, and says when an error ended it', async () => {
  const connection = await server.connect();
  await scalar(connection, 'BEGIN TRANSACTION');
  expect(connection.inTransaction).toBe(true);
  await expect(scalar(connection, "SELECT CAST('x' AS int)")).rejects.toMatchObject({ rolledBack: true });
  expect([connection.inTransaction, connection.database]).toEqual([false, server.database]);
  await scalar(connection, 'USE master');
  expect(connection.database).toBe('master');
});

test('a transaction runs at the level that was asked for', async () => {
  const connection = await server.connect();
  await using _transaction = await connection.beginTransaction('read uncommitted');
  const level = 'SELECT transaction_isolation_level FROM sys.dm_exec_sessions WHERE session_id = @@SPID';
  expect(await scalar(connection, level)).toBe(1n);
});

test('FOR XML is read piece by piece', async () => {
  const command = (await server.connect()).createCommand('SELECT Code AS code FROM Shelves ORDER BY Code FOR XML RAW');
  expect((await Array.fromAsync(command.executeXmlReader())).join('')).toBe('<row code="A1"/><row code="P2"/>');
});

test('describing a command, or asking for its plan, changes nothing', async () => {
  const connection = await server.connect();
  const { planning } = connection.provider;
  await connection
    .createCommand('DELETE FROM Readings')
    .executeReader('schemaOnly')
    .then((reader) => reader.close());
  await scalar(connection, planning.before);
  const plan = planning.read(await readResults(connection, { text: planning.explain('DELETE FROM Readings') }));
  await scalar(connection, planning.after);
  expect(plan[0].operation).toMatch(/delete/i);
  expect(plan[0].children).not.toEqual([]);
  expect(await scalar(connection, 'SELECT count(*) FROM Readings')).toBe(1n);
});

test('a write to a table with a trigger gives its own key and count', async () => {
  const connection = await server.connect();
  const { writing } = connection.provider;
  const insert = writing.insert(await books(connection), ['Title'], ['@title']);
  await using _transaction = await connection.beginTransaction();
  expect(await readRows(connection, { text: insert, parameters: [new Parameter('title', 'New')] })).toEqual([[25n]]);
  expect(await readRows(connection, { text: writing.counted('UPDATE Books SET Copies = 9 WHERE Id = 25') })).toEqual([
    [1n],
  ]);
  expect(await scalar(connection, 'SELECT count(*) FROM Audit')).toBe(4n);
});

test('a key of seven digits, a datetime and a real find their row', async () => {
  const connection = await server.connect();
  const [{ columns, rows }] = await readResults(connection, { text: 'SELECT Taken, Noted, Level FROM Readings' });
  const parameters = columns.map(
    ({ valueType: type, dataType }, index) => new Parameter('?', rows[0][index], { type, dataType }),
  );
  const text = 'SELECT count(*) FROM Readings WHERE Taken = ? AND Noted = ? AND Level = ?';
  // Babelfish keeps six of the seven digits.
  expect(rows).toEqual([
    [expect.stringMatching(/^2025-06-01 10:00:00\.12345(67|70)$/), '2025-03-09 02:30:00.003', 0.15],
  ]);
  expect(await readRows(connection, { text, parameters })).toEqual([[1n]]);
});

test.each([
  ["INSERT INTO Shelves (Code, Name) VALUES ('A1', N'x')", { kind: 'unique', constraint: 'pk_shelves' }],
  ["INSERT INTO Shelves (Code) VALUES ('Z9')", { kind: 'notNull', columns: [expect.stringMatching(/^name$/i)] }],
  ["UPDATE Books SET Shelf = 'Z9'", { kind: 'foreignKey', constraint: 'fk_books_shelf' }],
  ['UPDATE Books SET Price = -1', { kind: 'check', constraint: 'ck_books_price' }],
])('%s is recognised as a violation', async (text, violation) => {
  const connection = await server.connect();
  expect(connection.provider.writing.violation(await scalar(connection, text).catch((error) => error))).toEqual(
    violation,
  );
});

test('a pooled connection is used again, and comes back clean', async () => {
  const pooled = 'Pooling=true;Max Pool Size=1;Connect Timeout=3';
  const first = await server.connect(pooled);
  const session = await scalar(first, 'SELECT @@SPID');
  await scalar(first, 'CREATE TABLE #left (a int); USE master; BEGIN TRANSACTION');
  await expect(server.connect(pooled)).rejects.toThrow(/Max Pool Size/);
  await first.close();
  const text = "SELECT @@SPID, @@TRANCOUNT, DB_NAME(), OBJECT_ID('tempdb..#left')";
  const second = await server.connect(pooled);
  expect(await readRows(second, { text })).toEqual([[session, 0n, server.database, null]]);
  // A pool would keep the test's database in use.
  (await second.link.session).abort();
});
