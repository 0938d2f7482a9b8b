import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Connection, DataReader } from '../../main/data';

const SCHEMA = `
  CREATE TABLE shop (region varchar(9), code int, name varchar(20));
  CREATE TABLE sale (id int, region varchar(9), code numeric(9, 2), amount int);
  CREATE TABLE item (sale_id bigint, what varchar(20));
  INSERT INTO shop VALUES ('north', 1, 'Ada'), ('south', 1, 'Bo'), ('south', 2, 'Cy'), (NULL, 3, 'Di');
  INSERT INTO sale VALUES (10, 'north', 1, 5), (11, 'south', 1, 6), (12, 'north', 1, 7), (13, NULL, 3, 8);
  INSERT INTO item VALUES (10, 'tea'), (10, 'jam'), (11, 'rye')`;

const SALES = 'SHAPE {SELECT id FROM sale ORDER BY id}';
const ITEMS = '({SELECT sale_id, what FROM item ORDER BY what} RELATE id TO sale_id) AS items';

/** Every row, with its children in place of their readers. */
export async function nestedRows(reader) {
  const rows = [];
  for await (const values of reader) {
    rows.push(await Promise.all(values.map((value) => (value instanceof DataReader ? nestedRows(value) : value))));
  }
  return rows;
}

/** What SHAPE does on every engine. `target` gives an empty database, and `endless` is a SELECT that never ends. */
export function shapeContract(name, { target, endless, skip = false }) {
  describe.skipIf(skip)(`SHAPE on ${name}`, () => {
    let connection;
    const command = (text) => connection.createCommand(text);
    const read = async (given) => {
      await using reader = await (typeof given === 'string' ? command(given) : given).executeReader();
      return await nestedRows(reader);
    };
    beforeAll(async () => {
      connection = new Connection(await target());
      await connection.open();
      await command(SCHEMA).executeNonQuery();
    });
    afterAll(() => connection.close());

    test('a child arrives as a reader with columns of its own', async () => {
      await using reader = await command(`${SALES} APPEND ${ITEMS}`).executeReader();
      expect([reader.fieldCount, reader.getName(1), reader.getFieldType('items')]).toEqual([2, 'items', 'rows']);
      await reader.read();
      const items = reader.getData('items');
      expect([items.hasRows, await items.read(), items.getString('what')]).toEqual([true, true, 'jam']);
      expect(() => reader.getData('id')).toThrow(/“id”.*rows/);
      expect(() => reader.getBytes('items')).toThrow(/“items”.*rows.*bytes/);
      expect(await reader.nextResult()).toBe(false);
    });

    test('children nest, stand side by side, and follow composite keys of differing types; NULL matches nothing', async () => {
      const rows = await read(`SHAPE {SELECT name, region, code FROM shop ORDER BY name}
        APPEND ((SHAPE {SELECT id, region, code FROM sale ORDER BY id} APPEND ${ITEMS})
                RELATE region TO region, CODE TO code) AS sales,
               ({SELECT code, name FROM shop ORDER BY name} RELATE code TO code) AS peers`);
      const summary = rows.map(([shop, , , sales, peers]) => [
        shop,
        sales.map(([id, , , items]) => `${id}: ${items.map(([, what]) => what)}`),
        peers.length,
      ]);
      expect(summary).toEqual([
        ['Ada', ['10: jam,tea', '12: '], 2],
        ['Bo', ['11: rye'], 2],
        ['Cy', [], 1],
        ['Di', [], 1],
      ]);
    });

    test('parameters are shared by name, and counted through the whole text by position', async () => {
      const shaped = command(`SHAPE {SELECT id FROM sale WHERE id = ? AND amount < @most}
        APPEND ({SELECT sale_id FROM item WHERE what = ? AND 1 < @most} RELATE id TO sale_id)`);
      shaped.parameters.add('?', 10);
      shaped.parameters.add('?', 'tea');
      shaped.parameters.add('@most', 99);
      expect(await read(shaped)).toEqual([[10n, [[10n]]]]);
    });

    test.each([
      [`${SALES}\nAPPEND ({SELECT what FROM item} RELATE id TO sale_id)`, 'misuse', /child has no such.*: what/],
      [`${SALES}\nAPPEND ({SELECT what FROM item} RELATE no TO what)`, 'misuse', /parent has no such.*: id/],
      [`${SALES}\nAPPEND ({SELECT 1 AS a, 2 AS a} RELATE id TO a)`, 'misuse', /several columns/],
      [`${SALES}\nAPPEND ({SELECT 1 AS a; SELECT 2 AS a} RELATE id TO a)`, 'misuse', /several results/],
      [`${SALES}\nAPPEND ({DELETE FROM item WHERE 1 = 0} RELATE id TO a)`, 'misuse', /gives no rows/],
      [`${SALES}\nAPPEND ({SELECT a FROM missing} RELATE id TO a)`, 'engine', /missing/],
      [`${SALES}\nAPPEND`, 'misuse', /Syntax error/],
    ])('%j fails on its line and leaves the connection usable', async (text, kind, message) => {
      await expect(read(text)).rejects.toMatchObject({ kind, line: 2, message: expect.stringMatching(message) });
      expect(await command('SELECT count(*) FROM item').executeScalar()).toBe(3n);
    });

    test('it sees the open transaction, which outlives a mistake in RELATE', async () => {
      await using transaction = await connection.beginTransaction();
      await command('DELETE FROM item WHERE sale_id = 10').executeNonQuery();
      await expect(read(`${SALES} APPEND ({SELECT 1 AS a} RELATE id TO b)`)).rejects.toThrow(/no such column/);
      expect((await read(`${SALES} APPEND ${ITEMS}`))[0]).toEqual([10n, []]);
      expect(transaction.isActive).toBe(true);
    });

    test('it obeys singleRow and schemaOnly', async () => {
      const shaped = command(`${SALES} APPEND ${ITEMS}`);
      for (const [behavior, count] of [
        ['singleRow', 1],
        ['schemaOnly', 0],
      ]) {
        await using reader = await shaped.executeReader(behavior);
        expect(reader.getSchemaTable()[1].children.map((column) => column.name)).toEqual(['sale_id', 'what']);
        expect(await nestedRows(reader)).toHaveLength(count);
      }
    });

    test('an endless parent streams, and can be closed early', async () => {
      const reader = await command(`SHAPE {${endless}} APPEND ${ITEMS}`).executeReader();
      expect(await reader.read()).toBe(true);
      await reader.close();
      expect(await command('SELECT 1').executeScalar()).toBe(1n);
    });

    test('an endless child ends at the timeout, or at the limit of memory', async ({ onTestFinished }) => {
      const shaped = command(`${SALES} APPEND ({${endless}} RELATE id TO id) AS many`);
      shaped.timeout = 0.1;
      await expect(read(shaped)).rejects.toMatchObject({ kind: 'timedOut' });
      vi.stubEnv('ROWGLASS_SHAPE_LIMIT_MB', '1');
      onTestFinished(() => void vi.unstubAllEnvs());
      shaped.timeout = 0;
      await expect(read(shaped)).rejects.toThrow(/many passes their limit of 1 MB/);
      expect(await command('SELECT 1').executeScalar()).toBe(1n);
    });
  });
}
