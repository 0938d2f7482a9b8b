import { expect, test, vi } from 'vitest';
import { Connection } from '../../main/data';
import { readRows } from '../../main/data/classes/statement';
import { contractSuite } from '../contract/contract-suite';
import { CONTRACT_FIXTURE } from './contract-fixture';
import { liveServer, scratchDatabase } from './live-server';
import { FIXTURE_SCRIPT } from './test-server';

/** The real package, with this string's driver and SQL login in place of a Windows account. */
vi.mock('../../main/data/providers/sqlserver/odbc/msnodesqlv8', async (original) => {
  const real = await original();
  const open = (options, done) => {
    const [database] = /Database=\w+/.exec(options.conn_str);
    real.loadOdbcPackage().open({ ...options, conn_str: `${process.env.ROWGLASS_TEST_ODBC};${database}` }, done);
  };
  return { ...real, loadOdbcPackage: () => ({ open }) };
});
vi.mock('win-sso', () => ({ osSupported: () => false }));

if (!liveServer || !process.env.ROWGLASS_TEST_ODBC) {
  test.skip('msnodesqlv8 needs ROWGLASS_TEST_SQLSERVER and ROWGLASS_TEST_ODBC to name a live server', () => undefined);
} else {
  // The next run drops it: a statement whose cancel Babelfish ignored keeps it in use until this process ends.
  const { name } = await scratchDatabase(FIXTURE_SCRIPT, 'rowglass_odbc');
  const target = `Server=127.0.0.1;Integrated Security=true;Database=${name}`;
  contractSuite('SQL Server through msnodesqlv8', { ...CONTRACT_FIXTURE, target: () => target });

  test('a procedure gives its outputs exactly, and its return value', async () => {
    await using connection = new Connection(target);
    await connection.open();
    const command = connection.createCommand('report');
    command.type = 'storedProcedure';
    command.parameters.add('shelf', 'A1');
    const outputs = [
      command.parameters.add('status', null, { direction: 'returnValue' }),
      command.parameters.add('total', null, { direction: 'output', dataType: 'int' }),
      command.parameters.add('price', '922337203685477.5806', { direction: 'inputOutput', dataType: 'money' }),
    ];
    await command.executeNonQuery();
    expect(outputs.map(({ value }) => value)).toEqual([7n, 5n, '922337203685477.5807']);
  });

  test('a value that would be changed is refused by name, and the connection lives on', async () => {
    await using connection = new Connection(target);
    await connection.open();
    const rows = (text) => readRows(connection, { text });
    await expect(rows('SELECT DISTINCT Price FROM Books')).rejects.toThrow(/money values of the column Price/i);
    expect(await rows('SELECT Price FROM Books ORDER BY Price')).toEqual([
      ['0.0001'],
      ['19.9900'],
      ['922337203685477.5807'],
    ]);
  });
}
