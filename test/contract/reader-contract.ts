import { describe, expect, test } from 'vitest';

export function readerContract(context, command, people) {
  describe('a reader', () => {
    test('describes its columns and reads forward', async () => {
      await using reader = await command(people).executeReader();
      expect([reader.fieldCount, reader.hasRows, reader.getName(1)]).toEqual([2, true, 'name']);
      expect([reader.getFieldType(0), reader.getFieldType(1)]).toEqual(['integer', 'text']);
      expect(reader.getDataTypeName(0)).toMatch(/int/i);
      expect(reader.getSchemaTable()).toMatchObject([{ ordinal: 0, name: 'id' }, { ordinal: 1 }]);
      expect(() => reader.getValue(0)).toThrow(/read\(\)/);
      expect(await reader.read()).toBe(true);
      expect([reader.getInt32(0), reader.getString('name'), reader.getChars(1, 1, 5)]).toEqual([1, 'Ada', 'da']);
      expect(await Array.fromAsync(reader)).toEqual([
        [2n, "O'Leary"],
        [3n, null],
      ]);
      expect([await reader.read(), reader.hasRows]).toEqual([false, true]);
    });

    test('finds a name exactly, then ignoring case, and lists the columns when it cannot', async () => {
      await using reader = await command('SELECT 1 AS "a", 2 AS "A", 3 AS "Bee"').executeReader();
      expect([reader.getOrdinal('A'), reader.getOrdinal('bee'), reader.tryGetOrdinal('c')]).toEqual([1, 2, undefined]);
      expect(() => reader.getOrdinal('c')).toThrow('a, A, Bee');
    });

    test('keeps repeated and empty names apart', async () => {
      await using reader = await command('SELECT NULL AS a, 2 AS a, 3, 4').executeReader();
      expect(await Array.fromAsync(reader)).toEqual([[null, 2n, 3n, 4n]]);
    });

    test('names the column and both types for a wrong type or a NULL', async () => {
      await using reader = await command('SELECT id, name FROM contract_people WHERE id = 3').executeReader();
      await reader.read();
      expect(() => reader.getString(0)).toThrow(/“id”.*integer.*string/);
      expect(() => reader.getString(1)).toThrow(/“name”.*NULL.*string/);
      expect(reader.isDBNull(1)).toBe(true);
    });

    test('starts at the first statement with rows, keeps empty results and totals the changes', async () => {
      await using reader = await command(
        `DELETE FROM contract_people WHERE id = 3; ${people}; UPDATE contract_people SET name = 'x';
         SELECT name FROM contract_people WHERE id = 9`,
      ).executeReader();
      expect([reader.fieldCount, reader.recordsAffected]).toEqual([2, 1]);
      expect(await reader.nextResult()).toBe(true);
      expect([reader.getName(0), reader.hasRows, reader.recordsAffected]).toEqual(['name', false, 3]);
      expect(await reader.nextResult()).toBe(false);
    });

    test('streams a long result in order', async () => {
      await using reader = await command(context.fixture.manyRows).executeReader();
      let count = 0n;
      while (await reader.read()) if (reader.getInt64(0) !== ++count) expect.fail(`row ${count} is out of order`);
      expect(count).toBeGreaterThanOrEqual(5000n);
    });

    test('keeps the connection to itself until it is closed, even early', async () => {
      const reader = await command(context.fixture.manyRows).executeReader();
      await expect(command(people).executeScalar()).rejects.toThrow(/open DataReader/);
      await reader.close();
      await reader.close();
      expect(() => reader.getValue(0)).toThrow(/closed/);
      expect(await command(people).executeScalar()).toBe(1n);
    });

    test('reports on closing an error that it had not reached', async () => {
      const reader = await command(`${people}; INSERT INTO contract_people VALUES (1, 'again')`).executeReader();
      await expect(reader.close()).rejects.toMatchObject({ kind: 'engine' });
      expect(reader.isClosed).toBe(true);
    });

    test.each([
      ['singleRow', 1],
      ['singleResult', 3],
    ])('obeys %s', async (behavior, rows) => {
      await using reader = await command(`${people}; ${people}`).executeReader(behavior);
      expect(await Array.fromAsync(reader)).toHaveLength(rows);
      expect(await reader.nextResult()).toBe(false);
    });

    test('obeys schemaOnly', async () => {
      await using reader = await command(people).executeReader('schemaOnly');
      expect([reader.fieldCount, await reader.read()]).toEqual([2, false]);
    });

    test('obeys closeConnection', async () => {
      await (await command(people).executeReader('closeConnection')).close();
      expect(context.connection.state).toBe('closed');
    });

    test.each(context.fixture.probes)('reads %s exactly', async (expression, value, getter) => {
      await using reader = await command(`SELECT ${expression}`).executeReader();
      await reader.read();
      const read = reader[getter](0);
      expect(read instanceof Uint8Array ? new Uint8Array(read) : read).toEqual(value);
    });
  });
}
