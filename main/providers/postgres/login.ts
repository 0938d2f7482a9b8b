import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import { RowglassError, messageOf, misuse } from '../../../shared/errors';
import { DEFAULT_PORT, type Settings, addressOf } from './keywords';

const DEFAULT_TIMEOUT_SECONDS = 15;
const NO_TLS = 'The server does not support SSL connections';
const NOT_AUTHORIZED = '28000';

function readPem(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw misuse(`The certificate or key ${path} cannot be read. ${messageOf(error)}`);
  }
}

/** Unlike libpq, `require` checks the certificate: encryption that was asked for should not be open to an impostor. */
function tlsOptions(settings: Settings): ConnectionOptions {
  const { sslMode = 'prefer', trustCertificate, rootCertificate, certificate, key, keyPassword } = settings;
  return {
    rejectUnauthorized: sslMode.startsWith('verify') || (sslMode === 'require' && trustCertificate !== 'true'),
    ca: rootCertificate === 'system' ? undefined : readPem(rootCertificate),
    cert: readPem(certificate),
    key: readPem(key),
    passphrase: keyPassword,
    ...(sslMode === 'verify-ca' && { checkServerIdentity: (): undefined => undefined }),
  };
}

async function attempt(settings: Settings, ssl: ConnectionOptions | false): Promise<pg.Client> {
  const { server, port = DEFAULT_PORT, database, user, password, timeout, applicationName, options } = settings;
  const client = new pg.Client({
    host: server,
    port: Number(port),
    database,
    user,
    // A function, so that it is asked only by a server that wants one.
    password(): string {
      const given = password ?? process.env.PGPASSWORD;
      if (given) return given;
      throw misuse(`${addressOf(settings)} wants a password for ${client.user}. Enter it.`, {
        code: 'PASSWORD_REQUIRED',
      });
    },
    ssl,
    options,
    application_name: applicationName ?? 'Rowglass',
    connectionTimeoutMillis: Number(timeout ?? DEFAULT_TIMEOUT_SECONDS) * 1000,
    enableChannelBinding: ssl !== false,
    keepAlive: true,
  });
  // A failed login can be followed by more errors, and only the first tells the cause.
  client.on('error', () => undefined);
  try {
    await client.connect();
    return client;
  } catch (error) {
    client.connection.stream.destroy();
    throw error;
  }
}

function remedyFor({ code = '', message }: Error & { code?: string }): string {
  if (code === '28P01') return 'Check the user name and the password.';
  if (code === NOT_AUTHORIZED) return 'Check the user name and SSL Mode, or ask for an entry in its pg_hba.conf.';
  if (code === '3D000') return 'Check the name of the database; postgres is on nearly every server.';
  if (message === NO_TLS) return 'Turn on TLS there, or set SSL Mode=Prefer to connect without encryption.';
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return 'Use the name in its certificate, or set SSL Mode=VerifyCA.';
  if (/CERT|SIGNATURE/.test(code)) {
    return 'Name its issuer with Root Certificate, or skip the check with SSL Mode=Require;Trust Server Certificate=true.';
  }
  if (/^ERR_O?SSL/.test(code)) return 'Check the certificate files and the password of the key.';
  return 'Check the host and the port, and that PostgreSQL is running there.';
}

function loginFailure(error: unknown, settings: Settings): unknown {
  if (error instanceof RowglassError || !(error instanceof Error)) return error;
  const { code } = error as { code?: string };
  // A host with several addresses fails with one error for each, and no message of its own.
  const cause = error.message || code;
  return new RowglassError(
    error instanceof pg.DatabaseError ? 'engine' : 'connectionLost',
    `Cannot connect to ${addressOf(settings)}: ${cause}. ${remedyFor(error)}`,
    { code: code === '28P01' ? 'LOGIN_FAILED' : code },
  );
}

export async function logIn(settings: Settings): Promise<pg.Client> {
  const { sslMode = 'prefer', server = '' } = settings;
  try {
    if (sslMode === 'disable' || server.startsWith('/')) return await attempt(settings, false);
    return await attempt(settings, tlsOptions(settings)).catch((error: Error & { code?: string }) => {
      if (sslMode !== 'prefer' || (error.message !== NO_TLS && error.code !== NOT_AUTHORIZED)) throw error;
      return attempt(settings, false);
    });
  } catch (error) {
    throw loginFailure(error, settings);
  }
}
