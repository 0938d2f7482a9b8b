import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { Connection } from '../../main/data';
import { readerContract } from './reader-contract';
import { transactionContract } from './transaction-contract';

export const PEOPLE = 'SELECT id, name FROM contract_people ORDER BY id';

/**
 * What every provider must do. A fixture has:
 * - `target()`: a connection string or file, and `options` for the Connection;
 * - `reset`: SQL that leaves an empty `contract_people (id integer primary key, name text null)`;
 * - `manyRows`: a SELECT of at least 5,000 rows whose first column counts from 1;
 * - `endless`: a statement that runs until it is cancelled, or else `noEndless`, the reason why there is none;
 * - `probes`: `[SQL expression, value, getter]` for the extremes of each type.
 */
export function contractSuite(name, fixture) {
  describe(`the provider contract on ${name}`, () => {
    const context = { fixture, connection: undefined };
    const command = (text) => context.connection.createCommand(text);

    beforeEach(async () => {
      context.connection = new Connection(await fixture.target(), fixture.options);
      await context.connection.open();
      await command(fixture.reset).executeNonQuery();
      await command("INSERT INTO contract_people VALUES (1, 'Ada'), (2, 'O''Leary'), (3, NULL)").executeNonQuery();
    });
    afterEach(() => context.connection.close());

    test('a connection closes twice, refuses commands while closed, and opens again', async () => {
      const { connection } = context;
      expect(connection.state).toBe('open');
      await connection.close();
      await connection.close();
      expect(connection.state).toBe('closed');
      await expect(command(PEOPLE).executeScalar()).rejects.toMatchObject({ kind: 'misuse' });
      await connection.open();
      expect(await command(PEOPLE).executeScalar()).toBe(1n);
    });

    test('`await using` closes a connection and its reader', async () => {
      let reader;
      {
        await using connection = context.connection;
        reader = await connection.createCommand(PEOPLE).executeReader();
      }
      expect([context.connection.state, reader.isClosed]).toEqual(['closed', true]);
    });

    test.each([
      ["UPDATE contract_people SET name = 'x' WHERE id < 3", 2],
      ['DELETE FROM contract_people WHERE id = 9', 0],
      ['DELETE FROM contract_people WHERE id = 1; DELETE FROM contract_people', 3],
      [PEOPLE, -1],
      ['DROP TABLE contract_people', -1],
    ])('executeNonQuery of %s gives %i', async (sql, count) => {
      expect(await command(sql).executeNonQuery()).toBe(count);
    });

    test('an output parameter that would get no value is refused before anything runs', async () => {
      const deleting = command('DELETE FROM contract_people');
      deleting.parameters.add('gone', null, { type: 'integer', direction: 'output' });
      await expect(deleting.executeNonQuery()).rejects.toMatchObject({
        kind: 'misuse',
        message: expect.stringContaining('gone'),
      });
      expect(await command(PEOPLE).executeScalar()).toBe(1n);
    });

    test('executeScalar tells no row from NULL, and runs the statements after it', async () => {
      expect(await command('SELECT name FROM contract_people WHERE id = 9').executeScalar()).toBeUndefined();
      expect(await command('SELECT name FROM contract_people WHERE id = 3').executeScalar()).toBeNull();
      expect(await command(`${PEOPLE}; DELETE FROM contract_people`).executeScalar()).toBe(1n);
      expect(await command(PEOPLE).executeScalar()).toBeUndefined();
    });

    test('parameters are bound by name and by position, never inside strings or comments', async () => {
      const named = command("SELECT id FROM contract_people WHERE name = @name AND '@x ?' <> '' /* @y ? */");
      named.parameters.add('@name', "O'Leary");
      expect(await named.executeScalar()).toBe(2n);
      const positional = command('SELECT name FROM contract_people WHERE id > ? AND id < ?');
      positional.parameters.add('?', 1);
      positional.parameters.add('?', 3);
      expect(await positional.executeScalar()).toBe("O'Leary");
    });

    test('a missing parameter is named', async () => {
      await expect(command('SELECT id FROM contract_people WHERE id = @wanted').executeScalar()).rejects.toThrow(
        /wanted/,
      );
    });

    test('a table is read directly by its name', async () => {
      const direct = command('contract_people');
      direct.type = 'tableDirect';
      await using reader = await direct.executeReader();
      expect(await Array.fromAsync(reader)).toHaveLength(3);
    });

    test("an engine's error keeps its kind and leaves the connection usable", async () => {
      const failing = command("INSERT INTO contract_people VALUES (1, 'again')");
      await expect(failing.executeNonQuery()).rejects.toMatchObject({ kind: 'engine' });
      expect(await command(PEOPLE).executeScalar()).toBe(1n);
    });

    test.for(['cancelled', 'timedOut'])('an endless statement ends as %s', async (kind, { skip }) => {
      skip(!fixture.endless, fixture.noEndless);
      const endless = command(fixture.endless);
      expect(endless.timeout).toBe(30);
      if (kind === 'timedOut') endless.timeout = 0.2;
      else setTimeout(() => endless.cancel(), 200);
      await expect(endless.executeScalar()).rejects.toMatchObject({ kind });
      expect(await command(PEOPLE).executeScalar()).toBe(1n);
    });

    readerContract(context, command, PEOPLE);
    transactionContract(context, command);
  });
}
