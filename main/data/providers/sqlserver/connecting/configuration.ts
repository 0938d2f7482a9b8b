import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import tls from 'node:tls';
import type { config as Configuration } from 'mssql';
import type { ConnectionAuthentication } from 'tedious';
import { messageOf, misuse } from '../../../../../shared/errors';
import { readAddress } from './address';
import type { Authentication } from './keywords';
import { usesOwnAccount } from './own-account';

type Settings = Record<string, string | undefined>;

const DEFAULT_CONNECT_SECONDS = 15;
const LONGEST_TIMER = 2 ** 31 - 1;
/** The application under which Microsoft's own SqlClient asks Entra ID for a token. */
const SQL_CLIENT_APPLICATION = '2fd908ad-0664-4344-b9be-cd3e8b574c38';

export function connectMilliseconds({ connectTimeout }: Settings): number {
  return Number(connectTimeout ?? DEFAULT_CONNECT_SECONDS) * 1000 || LONGEST_TIMER;
}

function credentials({ user, password }: Settings): { userName: string; password: string } {
  if (!user) throw misuse('No login was given. Add User ID and Password, or Integrated Security=true.');
  if (password !== undefined) return { userName: user, password };
  throw misuse(`The login ${user} needs a password. Add Password= to the connection string.`, {
    code: 'PASSWORD_REQUIRED',
  });
}

function authentication(settings: Settings): ConnectionAuthentication {
  const { user, tenantId } = settings;
  switch (settings.authentication as Authentication | undefined) {
    case 'windows': {
      if (usesOwnAccount(settings)) return { type: 'ntlm', options: { domain: '', userName: '', password: '' } };
      const { userName, password } = credentials(settings);
      const [, domain = '', account = userName] = /^(.*)\\(.*)$/.exec(userName) ?? [];
      return { type: 'ntlm', options: { domain, userName: account, password } };
    }
    case 'entraDefault':
      return { type: 'azure-active-directory-default', options: { clientId: user } };
    case 'entraManagedIdentity':
      return { type: 'azure-active-directory-msi-vm', options: { clientId: user } };
    case 'entraPassword': {
      const options = {
        ...credentials(settings),
        clientId: SQL_CLIENT_APPLICATION,
        tenantId: tenantId ?? 'organizations',
      };
      return { type: 'azure-active-directory-password', options };
    }
    case 'entraServicePrincipal': {
      if (!tenantId) throw misuse('A service principal needs its tenant. Add Tenant ID= to the connection string.');
      const { userName: clientId, password: clientSecret } = credentials(settings);
      return { type: 'azure-active-directory-service-principal-secret', options: { clientId, clientSecret, tenantId } };
    }
    default:
      return { type: 'default', options: credentials(settings) };
  }
}

function readCertificate(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw misuse(`The ServerCertificate file cannot be read. ${messageOf(error)}`);
  }
}

/** A company's own issuer is in the system's store, which Node leaves out by default and older ones cannot read. */
function knownIssuers(): string[] | undefined {
  if (!('getCACertificates' in tls)) return undefined;
  const system = tls.getCACertificates('system');
  return system.length > 0 ? [...new Set([...tls.getCACertificates('default'), ...system])] : undefined;
}

/** A target's settings as mssql takes them. */
export function configuration(settings: Settings): Configuration {
  const { host, instance, port } = readAddress(settings.server ?? '');
  const { encrypt = 'true', serverCertificate, packetSize, language } = settings;
  const trusts = settings.trustServerCertificate === 'true' && encrypt !== 'strict';
  const verifies = encrypt !== 'false' && !trusts;
  const options = {
    // As in SqlClient, a port makes the instance's name needless.
    ...(instance && !port ? { instanceName: instance } : { port: port ?? 1433 }),
    encrypt: encrypt === 'strict' ? encrypt : encrypt === 'true',
    trustServerCertificate: trusts,
    // TLS allows no address as the name that is asked for, and a trusted server's name is not checked.
    serverName: settings.hostNameInCertificate ?? (trusts && isIP(host) ? 'localhost' : undefined),
    ...(verifies && {
      cryptoCredentialsDetails: { ca: serverCertificate ? readCertificate(serverCertificate) : knownIssuers() },
    }),
    appName: settings.applicationName ?? 'Rowglass',
    workstationId: settings.workstationId,
    readOnlyIntent: settings.applicationIntent === 'ReadOnly',
    multiSubnetFailover: settings.multiSubnetFailover === 'true',
    ...(packetSize && { packetSize: Math.min(Number(packetSize), 32_767) }),
    // The driver writes the name into a SET statement as it is.
    ...(language && { language: language.replace(/[^\p{L}\p{M}\w-]/gu, '') }),
    connectTimeout: connectMilliseconds(settings),
    // The data layer times commands, and decides how long a cancel may take.
    requestTimeout: 0,
    cancelTimeout: 0,
    // An unknown database counts as transient, and would be tried three more times.
    maxRetriesOnTransientErrors: 0,
  };
  return {
    server: host,
    database: settings.database,
    authentication: authentication(settings),
    options,
  } as Configuration;
}
