import { describe, expect, test } from 'vitest';

export function transactionContract(context, command) {
  const remove = (id) => command(`DELETE FROM contract_people WHERE id = ${id}`).executeNonQuery();
  const count = () => command('SELECT count(*) FROM contract_people').executeScalar();

  describe('a transaction', () => {
    test.each([
      ['commit', 2n],
      ['rollback', 3n],
    ])('ends with %s, once', async (ending, left) => {
      const transaction = await context.connection.beginTransaction();
      await remove(1);
      expect(context.connection.inTransaction).toBe(true);
      await expect(context.connection.beginTransaction()).rejects.toThrow(/already open/);
      await transaction[ending]();
      expect([context.connection.inTransaction, await count()]).toEqual([false, left]);
      await expect(transaction.commit()).rejects.toMatchObject({ kind: 'misuse' });
    });

    test('rolls back to a savepoint and goes on', async () => {
      const transaction = await context.connection.beginTransaction();
      await remove(1);
      await transaction.save('half way');
      await remove(2);
      await transaction.rollback('half way');
      await transaction.release('half way');
      await transaction.commit();
      expect(await count()).toBe(2n);
    });

    test('is rolled back when disposed of unfinished', async () => {
      {
        await using _transaction = await context.connection.beginTransaction();
        await remove(1);
      }
      expect(await count()).toBe(3n);
    });

    test('is rolled back when its connection closes', async () => {
      const transaction = await context.connection.beginTransaction();
      await remove(1);
      await context.connection.close();
      await context.connection.open();
      await expect(transaction.commit()).rejects.toThrow(/rolled back/);
      expect(await count()).toBe(3n);
    });
  });
}
