import { Vocabulary } from '../../targets/vocabulary';

/** Those of Npgsql, libpq, JDBC and the ODBC driver. */
const SYNONYMS = {
  server: ['Host', 'Server', 'Servername', 'hostaddr', 'Data Source'],
  port: ['Port'],
  database: ['Database', 'DB', 'dbname', 'Initial Catalog'],
  user: ['Username', 'User ID', 'User', 'UID'],
  password: ['Password', 'PWD', 'PSW'],
  sslMode: ['SSL Mode', 'SSL'],
  trustCertificate: ['Trust Server Certificate'],
  rootCertificate: ['Root Certificate', 'sslrootcert'],
  certificate: ['SSL Certificate', 'sslcert'],
  key: ['SSL Key'],
  keyPassword: ['SSL Password'],
  timeout: ['Timeout', 'connect_timeout', 'Connection Timeout', 'loginTimeout'],
  searchPath: ['Search Path', 'currentSchema', 'schema'],
  timeZone: ['Timezone'],
  applicationName: ['Application Name'],
  options: ['Options'],
  readOnly: ['Read Only'],
} as const;

export type Keyword = keyof typeof SYNONYMS;
export type Settings = Partial<Record<Keyword, string>>;

export const VOCABULARY = new Vocabulary<Keyword>(
  'PostgreSQL',
  SYNONYMS,
  (
    'Provider,Driver,Pooling,Minimum Pool Size,Min Pool Size,Maximum Pool Size,Max Pool Size,Connection Idle Lifetime,' +
    'Connection Pruning Interval,Connection Lifetime,Command Timeout,Internal Command Timeout,Cancellation Timeout,' +
    'Keepalive,Tcp Keepalive,Tcp Keepalive Time,Tcp Keepalive Interval,keepalives,keepalives_idle,keepalives_interval,' +
    'keepalives_count,Persist Security Info,Include Error Detail,Log Parameters,Enlist,Client Encoding,Encoding,' +
    'Max Auto Prepare,Auto Prepare Min Usages,Read Buffer Size,Write Buffer Size,Socket Receive Buffer Size,' +
    'Socket Send Buffer Size,No Reset On Close,Multiplexing,Load Balance Hosts,Host Recheck Seconds,' +
    'Target Session Attributes,target_session_attrs,Server Compatibility Mode,Array Nullability Mode,' +
    'Load Table Composites,Convert Infinity DateTime,Integrated Security,Channel Binding,gssencmode,' +
    'GSS Encryption Mode,SSL Negotiation,Check Certificate Revocation,fallback_application_name,connection_limit,' +
    'pool_timeout,pgbouncer,uselibpqcompat,Protocol,prepareThreshold'
  ).split(','),
);

export const DEFAULT_PORT = '5432';

export function addressOf({ server = '', port = DEFAULT_PORT }: Settings): string {
  return `${server.includes(':') ? `[${server}]` : server}:${port}`;
}
