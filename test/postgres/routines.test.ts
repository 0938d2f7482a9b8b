import { afterAll, expect, test } from 'vitest';
import { catalog } from '../../main/data/providers/postgres/catalog/catalog';
import { startPostgres } from '../support/postgres';
import { connect } from './session';

const server = await startPostgres();
afterAll(() => server.close());
const url = await server.createDatabase(`
  CREATE SCHEMA "a.b";
  CREATE PROCEDURE "a.b"."Pay"(amount money, INOUT total numeric, OUT paid timestamp, note text DEFAULT 'none')
    LANGUAGE plpgsql AS $$ BEGIN
      RAISE NOTICE 'note: %', note; total := total + amount::numeric; paid := '2025-03-09 02:30';
    END $$;
  CREATE PROCEDURE report(OUT a refcursor, OUT b refcursor, OUT c refcursor, OUT answer integer)
    LANGUAGE plpgsql AS $$ BEGIN
      OPEN a FOR SELECT 1 AS one; OPEN b FOR SELECT 2 AS two WHERE false; OPEN c FOR SELECT 3 AS three; answer := 5;
    END $$;
  CREATE PROCEDURE mix(INOUT a integer, INOUT b integer) LANGUAGE plpgsql AS $$ BEGIN a := a + 1; b := b * 10; END $$;
  CREATE TABLE log (id integer);
  CREATE PROCEDURE half_done() LANGUAGE plpgsql AS $$ BEGIN INSERT INTO log VALUES (1); COMMIT; RAISE 'no more'; END $$;
  CREATE FUNCTION divide(a integer, b integer, OUT quotient integer, OUT remainder integer)
    LANGUAGE sql BEGIN ATOMIC SELECT a / b, a % b; END;
  CREATE FUNCTION kind(value integer) RETURNS text RETURN 'integer';
  CREATE FUNCTION kind(value smallint) RETURNS text RETURN 'smallint';
  CREATE FUNCTION kind(value text) RETURNS text RETURN 'text';
  CREATE FUNCTION series(first integer DEFAULT 1, last integer DEFAULT 2) RETURNS TABLE (n integer)
    LANGUAGE sql AS 'SELECT generate_series(first, last)';
  CREATE FUNCTION total(integer, VARIADIC integer[]) RETURNS bigint RETURN $1 + (SELECT sum(n) FROM unnest($2) n);`);

async function call(name, ...parameters) {
  const { connection } = await connect(url);
  const command = connection.createCommand(name);
  command.type = 'storedProcedure';
  const messages = [];
  command.onMessage = (message) => messages.push(message);
  for (const parameter of parameters) command.parameters.add(...parameter);
  const results = [];
  await using reader = await command.executeReader();
  for (let more = reader.fieldCount > 0; more; more = await reader.nextResult()) {
    results.push([reader.getName(0), await Array.fromAsync(reader)]);
  }
  const values = Array.from(command.parameters, ({ value }) => value);
  return { results, values, messages, inTransaction: connection.inTransaction };
}

const output = (name, direction = 'output') => [name, null, { direction }];

test('a procedure takes exact inputs, gives its outputs and notices, and uses its defaults', async () => {
  const total = ['total', '123456789012345678.91', { type: 'decimal', direction: 'inputOutput' }];
  expect(await call('"a.b"."Pay"', output('@Paid'), total, ['amount', '19.99', { type: 'decimal' }])).toMatchObject({
    results: [],
    values: ['2025-03-09 02:30:00', '123456789012345698.90', '19.99'],
    messages: [{ text: 'note: none' }],
  });
});

test('the cursors of a procedure are its results, the empty one too', async () => {
  expect(await call('REPORT', output('answer'))).toMatchObject({
    results: [
      ['one', [[1n]]],
      ['two', []],
      ['three', [[3n]]],
    ],
    values: [5n],
    inTransaction: false,
  });
});

test('a procedure may commit, and its error names it', async () => {
  await expect(call('half_done')).rejects.toMatchObject({ message: 'no more', procedure: 'half_done' });
  expect(await server.sql('TABLE log', url)).toEqual([[1]]);
});

test("a function's outputs go to parameters, or else into a row", async () => {
  const taken = await call('divide', ['a', 7], ['b', 2], output('remainder'), output('quotient'));
  expect(taken).toMatchObject({ results: [], values: [7, 2, 1n, 3n] });
  expect((await call('divide', ['?', 7], ['?', 2])).results).toEqual([['quotient', [[3n, 1n]]]]);
});

test('a function returns rows or a value, and arguments may be skipped, unnamed or variadic', async () => {
  expect((await call('series', ['last', 3])).results).toEqual([['n', [[1n], [2n], [3n]]]]);
  expect((await call('total', output('result', 'returnValue'), ['arg1', 1], ['arg2', '{2,4}'])).values[0]).toBe(7n);
});

test('an overload is chosen by type, and never guessed', async () => {
  expect((await call('kind', ['value', 1, { dataType: 'smallint' }])).results).toEqual([['kind', [['smallint']]]]);
  expect((await call('kind', ['value', '1'])).results).toEqual([['kind', [['text']]]]);
  await expect(call('kind', ['value', 1])).rejects.toThrow(/Both .*kind\(integer\) and .*kind\(smallint\) fit/);
});

test('a wrong call is explained', async () => {
  await expect(call('nothing')).rejects.toThrow(/no procedure or function nothing/);
  await expect(call('divide', ['a', 1])).rejects.toThrow(/needs a value for b/);
  await expect(call('divide', ['c', 1])).rejects.toThrow(/has no parameter c/);
});

test('the catalog describes parameters and definitions, overload by overload', async () => {
  const { query } = await connect(url);
  const objects = await catalog.objects(query);
  const described = async (name, index = 0) => {
    const parameters = await catalog.parameters(query, objects.filter((object) => object.name === name)[index]);
    return parameters.map((each) => `${each.direction} ${each.name} ${each.dataType}${each.hasDefault ? ' =' : ''}`);
  };
  expect(await described('Pay')).toEqual([
    'input amount money',
    'inputOutput total numeric',
    'output paid timestamp without time zone',
    'input note text =',
  ]);
  expect(await described('series')).toEqual(['input first integer =', 'input last integer =']);
  expect(await described('kind', 1)).toEqual(['input value smallint', 'returnValue RETURN_VALUE text']);
  const definition = await catalog.definition(query, objects.filter(({ name }) => name === 'kind')[2]);
  expect(definition).toMatch(/^CREATE OR REPLACE FUNCTION public.kind\(value text\)[^;]*;$/);
});

test.each([
  ['CALL mix(@b, @a)', [20n, 4n]],
  ['CALL mix(b => @a, a => @b)', [20n, 4n]],
  ['CALL mix(?, ?)', [3n, 30n]],
])('%s fills the output parameters of a text command', async (text, expected) => {
  const command = (await connect(url)).connection.createCommand(text);
  command.parameters.add('a', 2, { direction: 'inputOutput', dataType: 'integer' });
  command.parameters.add('b', 3, { direction: 'inputOutput', dataType: 'integer' });
  await command.executeNonQuery();
  expect([...command.parameters].map(({ value }) => value)).toEqual(expected);
});
