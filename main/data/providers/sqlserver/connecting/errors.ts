import { type ErrorData, RowglassError, messageOf } from '../../../../../shared/errors';
import { type Address, addressText } from './address';

export interface ServerMessage {
  message: string;
  number: number;
  class: number;
  state: number;
}

export function serverError({ message, number, class: severity, state }: ServerMessage): ErrorData {
  return { kind: 'engine', message, code: String(number), number, class: severity, state };
}

export function connectionLost(cause: string | undefined): RowglassError {
  const detail = cause ? ` (${cause.replace(/^Connection lost - /, '')})` : '';
  return new RowglassError(
    'connectionLost',
    `The connection to the server was lost${detail}. Check the server and the network, then try again.`,
  );
}

/** The driver wraps a socket's error several times over. */
function codesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  const {
    code,
    originalError,
    cause,
    errors = [],
  } = error as { code?: unknown; originalError?: unknown; cause?: unknown; errors?: unknown[] };
  return [...(typeof code === 'string' ? [code] : []), ...[originalError, cause, ...errors].flatMap(codesOf)];
}

export function loginRefusal(messages: ServerMessage[], settings: Record<string, string>): RowglassError | undefined {
  const [first] = messages;
  if (!first) return undefined;
  const { number, class: severity, state, message } = first;
  const refuse = (code: string, text: string): RowglassError =>
    new RowglassError('engine', `${text} (${message})`, { code, number, class: severity, state });
  // SQL Server follows error 4060 with a failed login. Babelfish has numbers of its own.
  if (number === 4060 || number === 911 || /database ".*" does not exist/i.test(message)) {
    return refuse(
      'UNKNOWN_DATABASE',
      `The database “${settings.database}” does not exist, or this login may not open it. Check its name, or choose one from the list of databases.`,
    );
  }
  if (number === 18456 || /login failed|authentication failed/i.test(message)) {
    return refuse(
      'LOGIN_FAILED',
      'The server refused the login. Check the user name and the password, and that the server allows this kind of login.',
    );
  }
  return refuse(String(number), 'The server refused the connection.');
}

/** Why a connection could not be opened, and what to do about it. */
export function openingError(
  error: unknown,
  messages: ServerMessage[],
  address: Address,
  settings: Record<string, string>,
): RowglassError {
  const refused = loginRefusal(messages, settings);
  if (refused) return refused;
  const server = addressText(address);
  const codes = codesOf(error).join(' ');
  const causes: [RegExp, string, string][] = [
    [
      /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/,
      'BAD_CERTIFICATE',
      `The certificate of ${server} could not be verified. Give its issuer's file as ServerCertificate or, if you trust the network, trust the certificate unchecked with TrustServerCertificate=true.`,
    ],
    [
      /EENCRYPT/,
      'ENCRYPTION',
      settings.encrypt === 'false'
        ? `${server} requires encryption. Set Encrypt=true.`
        : `${server} does not offer encryption. Give the server a certificate or, if you trust the network, set Encrypt=false.`,
    ],
    [
      /ERR_SSL/,
      'ENCRYPTION',
      `No TLS connection to ${server} could be agreed. Update the server for TLS 1.2, and use Encrypt=strict only with SQL Server 2022 or Azure.`,
    ],
    [
      /EINSTLOOKUP/,
      'UNKNOWN_INSTANCE',
      `The instance ${server} was not found. Start the SQL Server Browser service (UDP port 1434), or give the port as host,port.`,
    ],
    [
      /ECONNREFUSED/,
      'ECONNREFUSED',
      `Nothing is listening at ${server}. Check that the server is running with TCP/IP enabled, and its port.`,
    ],
    [
      /ENOTFOUND|EAI_AGAIN/,
      'ENOTFOUND',
      `The host ${address.host} was not found. Check its spelling, and your network or VPN.`,
    ],
    [
      /ETIME(D?)OUT/,
      'ETIMEDOUT',
      `${server} did not answer in time. Check the name, the port and any firewall${address.instance ? ', and that the SQL Server Browser service runs' : ''}, or raise Connect Timeout.`,
    ],
    [
      /EFEDAUTH/,
      'ENTRA',
      'Entra ID gave no token. Check the account, or sign in with az login and use the default Entra ID login.',
    ],
  ];
  const [, code, text] = causes.find(([pattern]) => pattern.test(codes)) ?? [
    /./,
    'ESOCKET',
    `The connection to ${server} failed. Check that SQL Server listens at that port.`,
  ];
  // The driver repeats the address, and Node advises a flag that is not the user's to set.
  const cause = messageOf(error).replace(/^Failed to connect to \S+ - |; if the root CA.*/g, '');
  return new RowglassError(code === 'ETIMEDOUT' ? 'timedOut' : 'connectionLost', `${text} (${cause})`, { code });
}
