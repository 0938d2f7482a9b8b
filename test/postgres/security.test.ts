import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { resolveTarget } from '../../main/data/providers/registry';
import { scratchFolder } from '../support/files';
import { startPostgres } from '../support/postgres';
import { connect } from './session';

const folder = scratchFolder();
const openssl = (line) => spawnSync('openssl', line.split(' '), { cwd: folder }).status === 0;
const NEW_KEY = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2';
writeFileSync(join(folder, 'issued'), '');
writeFileSync(join(folder, 'ca.cnf'), '[ca]\ndefault_ca=own\n[own]\ndatabase=issued\ndefault_md=sha256\n');
const AS_ISSUER = 'ca -config ca.cnf -cert root.crt -keyfile root.key -crldays 2';
const hasTls = [
  `${NEW_KEY} -subj /CN=issuer -out root.crt -keyout root.key`,
  `${NEW_KEY} -subj /CN=localhost -CA root.crt -CAkey root.key -out server.crt -keyout server.key`,
  `${AS_ISSUER} -gencrl -out none.crl`,
  `${AS_ISSUER} -revoke server.crt`,
  `${AS_ISSUER} -gencrl -out revoked.crl`,
].every(openssl);
const root = join(folder, 'root.crt');

const access = [
  'host all trusted 127.0.0.1/32 trust',
  'host all plain 127.0.0.1/32 password',
  'host all all 127.0.0.1/32 scram-sha-256',
].join('\n');
const keys = hasTls ? ['server.crt', 'server.key'].map((name) => [name, readFileSync(join(folder, name))]) : [];
const server = await startPostgres({
  files: { 'pg_hba.conf': access, ...Object.fromEntries(keys) },
  settings: { ssl: hasTls ? 'on' : 'off', ssl_max_protocol_version: 'TLSv1.2' },
});
afterAll(() => server.close());
afterEach(() => vi.unstubAllEnvs());
await server.sql(`CREATE USER trusted; CREATE USER plain PASSWORD '${server.password}'`);

const login = (more = '', port = server.port) =>
  `Host=localhost;Port=${port};Database=postgres;Username=${server.user};Password=${server.password};${more}`;
const isEncrypted = async (target, options = {}) =>
  (await connect(target, options)).scalar('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');

/** Has no TLS, and answers a login with this request. Gives its port, and what it was sent after the request. */
async function plainServer(request) {
  const sent = [];
  const listener = createServer((socket) => {
    let hasAsked = false;
    socket.on('error', () => undefined);
    socket.on('data', (data) => {
      if (hasAsked) return void sent.push(data);
      hasAsked = data.length > 8;
      socket.write(hasAsked ? Buffer.from([0x52, 0, 0, 0, 8, 0, 0, 0, request]) : 'N');
    });
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  return { port: listener.address().port, sent };
}

test.each([
  ['channel_binding=require', {}, /does not support SSL.*Channel Binding demands it/],
  ['', { PGCHANNELBINDING: 'require' }, /PGCHANNELBINDING demands it/],
  ['', { PGSSLMODE: 'require' }, /PGSSLMODE demands it/],
  ['', { PGSSLMODE: 'verify-full' }, /PGSSLMODE demands it/],
  ['', { PGREQUIRESSL: '1' }, /does not support SSL/],
  ['', { PGSSLROOTCERT: 'system' }, /PGSSLROOTCERT demands it/],
  ['', { PGSSLMODE: 'requier' }, /PGSSLMODE cannot be “requier”/],
  ['', { PGREQUIREAUTH: 'scram-sha-256' }, /login by password, which PGREQUIREAUTH does not allow/],
  ['', { PGGSSENCMODE: 'require' }, /PGGSSENCMODE=require cannot be met/],
  ['', { PGSERVICE: 'shop' }, /PGSERVICE/],
  ['Require Auth=!Password,!MD5', {}, /login by password/],
  ['require_auth=md5,!none', {}, /mixes methods/],
  ['gssencmode=require', {}, /no GSSAPI/],
  ['GSS Encryption Mode=Require', {}, /no GSSAPI/],
  ['Channel Binding=Require;SSL Mode=Disable', {}, /needs TLS/],
  ['Channel Binding=Always', {}, /Use one of/],
  ['sslrootcert=system;sslmode=require;Trust Server Certificate=true', {}, /VerifyFull/],
  ['sslrootcert=system;sslmode=verify-ca', {}, /VerifyFull/],
  ['SSL Negotiation=Direct', {}, /Require or stronger/],
  ['ssl_min_protocol_version=TLSv1.3;ssl_max_protocol_version=TLSv1.2', {}, /older than/],
  ['SSL Mode=VerifyFull;Check Certificate Revocation=true', {}, /sslcrl/],
  ['sslcertmode=require', {}, /cannot be met/],
])('%s %o is refused before the password is sent', async (more, environment, message) => {
  const { port, sent } = await plainServer(3);
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  await expect(connect(login(more, port))).rejects.toThrow(message);
  expect(sent).toEqual([]);
});

test('a request for Kerberos is an error that says so', async () => {
  await expect(connect(login('', (await plainServer(7)).port))).rejects.toThrow(/Kerberos/);
});

test('a keyword wins over its variable', async () => {
  vi.stubEnv('PGSSLMODE', 'verify-full');
  expect(await isEncrypted(login('SSL Mode=Disable'))).toBe(false);
});

test("PGHOST and PGPORT complete libpq's forms, and no other", () => {
  vi.stubEnv('PGHOST', 'db.example');
  vi.stubEnv('PGPORT', '6543');
  expect(resolveTarget('postgresql:///shop').location).toBe('postgresql://db.example:6543/shop');
  expect(resolveTarget('Host=other.example;Database=shop').location).toBe('postgresql://other.example:5432/shop');
});

test.each([
  ['require_auth=scram-sha-256', true],
  ['Require Auth=ScramSHA256,MD5', true],
  ['require_auth=none', false],
  ['require_auth=none;Username=trusted', true],
  ['require_auth=!none;Username=trusted', false],
  ['require_auth=password;Username=plain', true],
  ['target_session_attrs=read-write', true],
  ['Target Session Attributes=standby', false],
])('%s: connects is %s', async (more, connects) => {
  const opening = connect(login(more));
  await (connects ? expect(opening).resolves.toBeDefined() : expect(opening).rejects.toMatchObject({ kind: 'misuse' }));
});

describe.skipIf(!hasTls)('TLS (skipped without OpenSSL 3 to make certificates)', () => {
  test('channel binding is used where it is required, and a login without it is refused', async () => {
    expect(await isEncrypted(login('channel_binding=require'))).toBe(true);
    for (const user of ['trusted', 'plain'])
      await expect(connect(login(`channel_binding=require;Username=${user}`))).rejects.toThrow(/binding is required/);
  });

  test('the variables name the issuer and the mode', async () => {
    vi.stubEnv('PGSSLMODE', 'verify-full');
    await expect(connect(login())).rejects.toThrow(/Root Certificate/);
    vi.stubEnv('PGSSLROOTCERT', root);
    expect(await isEncrypted(login())).toBe(true);
  });

  test('a server with too old a version of TLS is refused', async () => {
    await expect(connect(login('ssl_min_protocol_version=TLSv1.3'))).rejects.toThrow(/no version of TLS between/);
  });

  test('a revoked certificate is refused', async () => {
    const listed = (name) => login(`sslrootcert=${root};sslcrl=${join(folder, name)}`);
    expect(await isEncrypted(listed('none.crl'))).toBe(true);
    await expect(connect(listed('revoked.crl'))).rejects.toThrow(/on the revocation list/);
  });

  test('TLS can start at once, also for a cancel', async () => {
    const { connection, scalar } = await connect(login(`sslrootcert=${root};sslnegotiation=direct`));
    const backEnd = await scalar('SELECT pg_backend_pid()');
    const command = connection.createCommand('SELECT pg_sleep(600)');
    command.timeout = 0.1;
    await expect(command.executeScalar()).rejects.toMatchObject({ kind: 'timedOut' });
    expect(await scalar('SELECT pg_backend_pid()')).toBe(backEnd);
  });

  test.skipIf(process.platform !== 'linux')(
    "sslrootcert=system trusts the system's store (set here as on Linux)",
    async () => {
      // A process reads the store once, so each connection has its own.
      await expect(isEncrypted(login('sslrootcert=system'), { isolated: true })).rejects.toThrow(/Root Certificate/);
      vi.stubEnv('SSL_CERT_FILE', root);
      expect(await isEncrypted(login('sslrootcert=system'), { isolated: true })).toBe(true);
      const byAddress = login('sslrootcert=system;Host=127.0.0.1');
      await expect(isEncrypted(byAddress, { isolated: true })).rejects.toThrow(/name in its certificate/);
    },
  );
});
