import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/files';
import { startPostgres } from '../support/postgres';
import { connect } from './session';

const folder = scratchFolder();
const [certificate, key] = [join(folder, 'server.crt'), join(folder, 'server.key')];
const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost'.split(' ');
const hasTls = spawnSync('openssl', [...request, '-out', certificate, '-keyout', key]).status === 0;

const files = hasTls ? { 'server.crt': readFileSync(certificate), 'server.key': readFileSync(key) } : {};
const server = await startPostgres({ files, settings: { ssl: hasTls ? 'on' : 'off' } });
afterAll(() => server.close());

const login = (more = '', host = 'localhost') =>
  `Host=${host};Port=${server.port};Username=${server.user};Password=${server.password};${more}`;
const isEncrypted = async (target) =>
  (await connect(target)).scalar('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');

test('a wrong or missing password is told apart from other failures, and never repeated', async () => {
  const wrong = await connect(login('Password=wrong-one')).catch((error) => error);
  expect(wrong.code).toBe('LOGIN_FAILED');
  expect(wrong.message).not.toContain('wrong-one');
  await expect(connect(login('Password='))).rejects.toMatchObject({ code: 'PASSWORD_REQUIRED' });
  await expect(connect(login('Database=absent'))).rejects.toThrow(/"absent" does not exist.*Check the name/);
});

test('the search path and the name of the application reach the server', async () => {
  const { rows, connection } = await connect(login('Search Path=a, b'));
  const settings = "SELECT current_setting('search_path'), current_setting('application_name')";
  expect([await rows(settings), connection.database]).toEqual([[['a, b', 'Rowglass']], 'postgres']);
});

describe.skipIf(!hasTls)('TLS (skipped without openssl to make a certificate)', () => {
  test.each([
    ['', true],
    ['SSL Mode=Disable', false],
    ['SSL Mode=Require;Trust Server Certificate=true', true],
    [`SSL Mode=VerifyFull;Root Certificate=${certificate}`, true],
  ])('connects in case %#', async (more, encrypted) => expect(await isEncrypted(login(more))).toBe(encrypted));

  test.each(['SSL Mode=Require', 'SSL Mode=VerifyCA', 'SSL Mode=VerifyFull;Trust Server Certificate=true'])(
    '%s refuses an unknown issuer',
    (more) => expect(connect(login(more))).rejects.toThrow(/self.signed.*Root Certificate/),
  );

  test('the name of the host is checked, except by VerifyCA', async () => {
    const byAddress = (mode) => login(`SSL Mode=${mode};Root Certificate=${certificate}`, '127.0.0.1');
    await expect(connect(byAddress('VerifyFull'))).rejects.toThrow(/name in its certificate/);
    expect(await isEncrypted(byAddress('VerifyCA'))).toBe(true);
  });

  test('a command is cancelled without losing its session', async () => {
    const { connection, scalar } = await connect(login(`Root Certificate=${certificate}`));
    const backEnd = await scalar('SELECT pg_backend_pid()');
    const command = connection.createCommand('SELECT pg_sleep(600)');
    command.timeout = 0.1;
    await expect(command.executeScalar()).rejects.toMatchObject({ kind: 'timedOut' });
    expect(await scalar('SELECT pg_backend_pid()')).toBe(backEnd);
  });
});
