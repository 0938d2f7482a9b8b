import { expect, test } from 'vitest';
import { transfer } from './tab';

const guarded = { rollBackIfNoRow: true };

/** The transfer between two accounts, on any engine. `open` gives a tab on balances of 100 and 50. */
export function guardContract(open, begin) {
  test('a guarded transfer commits whole', async () => {
    const tab = await open();
    expect(await tab.run(transfer(1), guarded)).toMatchObject({ rowsAffected: 2, inTransaction: false });
    expect(await tab.balances()).toEqual([70, 80]);
  });

  test.each([
    ['in auto-commit', transfer(99)],
    ['with its own COMMIT', `${begin};\n${transfer(99)}\nCOMMIT;`],
  ])('a guarded transfer with a wrong account changes nothing, %s', async (_, script) => {
    const tab = await open();
    const outcome = await tab.run(script, guarded);
    expect(outcome).toMatchObject({ error: { code: 'NO_ROW_CHANGED' }, inTransaction: false });
    expect(outcome.said).toContain('rolled back');
    expect(await tab.balances()).toEqual([100, 50]);
  });

  test('a guarded transfer whose second half fails changes nothing', async () => {
    const tab = await open();
    expect(await tab.run(transfer(1, 500), guarded)).toMatchObject({ error: { kind: 'engine' }, inTransaction: false });
    expect(await tab.balances()).toEqual([100, 50]);
  });

  test("the guard leaves the user's own transaction for the user to finish", async () => {
    const tab = await open();
    await tab.transaction('begin');
    expect(await tab.run(transfer(1), guarded)).toMatchObject({ inTransaction: true });
    expect(await tab.transaction('rollback')).toMatchObject({ inTransaction: false });
    expect(await tab.balances()).toEqual([100, 50]);
    expect(await tab.run(`${begin};\n${transfer(1)}`, guarded)).toMatchObject({ inTransaction: true });
    expect(await tab.transaction('commit')).toMatchObject({ inTransaction: false });
    expect(await tab.balances()).toEqual([70, 80]);
  });
}

/** For engines whose transactions do not nest. `wipe` empties or drops the table without being a DELETE. */
export function flatGuardContract(open, wipe) {
  const give = (amount, id = 1) => `UPDATE accounts SET balance = balance + ${amount} WHERE id = ${id};`;

  test.each([
    ['a statement that counts no rows', `${wipe}; CREATE TABLE other (a INT); INSERT INTO other SELECT a FROM other`],
    ['a transaction after a change', `${give(1)} BEGIN; ${give(1, 99)} COMMIT`],
    ['two transactions', `BEGIN; ${give(1)} COMMIT; BEGIN; ${give(2)} COMMIT; ${give(1, 99)}`],
  ])('a guarded run that was rolled back has changed nothing: %s', async (_, script) => {
    const tab = await open();
    const outcome = await tab.run(script, guarded);
    expect(outcome).toMatchObject({ error: { code: 'NO_ROW_CHANGED' }, inTransaction: false });
    expect(outcome.said).toContain('rolled back');
    expect(await tab.balances()).toEqual([100, 50]);
  });

  test("a guarded script's own transactions keep their meaning", async () => {
    const tab = await open();
    const script = `${give(1)} BEGIN; ${give(10)} ROLLBACK; BEGIN; ${give(100)} COMMIT; ${give(1000)}`;
    expect(await tab.run(script, guarded)).toMatchObject({ error: undefined, inTransaction: false });
    expect(await tab.balances()).toEqual([1201, 50]);
  });

  test('a statement that cannot run in a transaction runs by itself', async () => {
    expect((await (await open()).run('VACUUM', guarded)).error).toBeUndefined();
  });

  test('a write that is no INSERT, UPDATE or DELETE refreshes the tabs and the tree', async () => {
    expect(await (await open()).run(wipe)).toMatchObject({ changedRows: true, changedStructure: true });
  });
}
