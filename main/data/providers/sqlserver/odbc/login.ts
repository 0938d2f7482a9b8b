import { RowglassError, misuse } from '../../../../../shared/errors';
import { addressText, readAddress } from '../connecting/address';
import { connectMilliseconds } from '../connecting/configuration';
import { loginRefusal } from '../connecting/errors';
import { type OdbcConnection, type OdbcError, type OdbcPackage, plainMessage, sqlStateOf } from './msnodesqlv8';

const DRIVERS = ['ODBC Driver 18 for SQL Server', 'ODBC Driver 17 for SQL Server'];
/** How Windows and unixODBC say that a driver is not installed. */
const NO_DRIVER = /Data source name not found|Can't open lib/i;

function odbcString(driver: string, settings: Record<string, string>): string {
  const { encrypt = 'true', trustServerCertificate, multiSubnetFailover } = settings;
  const values = {
    Driver: driver,
    Server: `tcp:${addressText(readAddress(settings.server ?? ''))}`,
    Database: settings.database,
    Trusted_Connection: 'yes',
    Encrypt: { true: 'yes', false: 'no' }[encrypt] ?? encrypt,
    TrustServerCertificate: trustServerCertificate === 'true' ? 'yes' : 'no',
    HostNameInCertificate: settings.hostNameInCertificate,
    ApplicationIntent: settings.applicationIntent,
    MultiSubnetFailover: multiSubnetFailover === 'true' ? 'yes' : undefined,
    APP: settings.applicationName ?? 'Rowglass',
  };
  const braced = (value: string): string => (/^\w+$/.test(value) ? value : `{${value.replaceAll('}', '}}')}}`);
  return Object.entries(values)
    .flatMap(([keyword, value]) => (value === undefined ? [] : [`${keyword}=${braced(value)}`]))
    .join(';');
}

function failure(error: OdbcError, settings: Record<string, string>): RowglassError {
  const message = plainMessage(error);
  const isRefusal = !/^(08|HYT)/.test(sqlStateOf(error));
  const refusal = isRefusal && loginRefusal([{ message, number: error.code ?? 0, class: 14, state: 1 }], settings);
  // No password that the user could type would mend the login of their own account.
  if (refusal) return new RowglassError('engine', refusal.message, { number: refusal.number });
  const remedy = /certificate/i.test(message)
    ? 'Have the system trust its issuer or, if you trust the network, set TrustServerCertificate=true.'
    : 'Check the name and the port, and that the server runs with TCP/IP enabled.';
  return new RowglassError('connectionLost', `The connection failed. ${remedy} (${message})`);
}

/** Logs in as the user's own account, with the newest of Microsoft's drivers that is installed. */
export async function logIn(odbc: OdbcPackage, settings: Record<string, string>): Promise<OdbcConnection> {
  for (const driver of DRIVERS) {
    const options = {
      conn_str: odbcString(driver, settings),
      conn_timeout: Math.floor(connectMilliseconds(settings) / 1000),
    };
    const [error, connection] = await new Promise<[OdbcError | null | undefined, OdbcConnection]>((resolve) =>
      odbc.open(options, (errors, opened) => resolve([[errors].flat()[0], opened])),
    );
    if (error && NO_DRIVER.test(error.message)) continue;
    if (error) throw failure(error, settings);
    connection.setUseBigIntAsNative(true);
    return connection;
  }
  throw misuse(`msnodesqlv8 needs Microsoft's ${DRIVERS[0]}. Install it, or give a user and a password.`);
}
