import type { ServerForm } from '../../../targets/server-form';
import { DEFAULT_PORT, VOCABULARY } from './keywords';

const ENCRYPTIONS = {
  prefer: 'If offered, unchecked',
  require: 'Required',
  'verify-ca': 'Required, check the issuer only',
  'verify-full': 'Required, check issuer and host',
  disable: 'Off',
};

export const form: ServerForm = {
  commonDatabase: 'postgres',
  fields: [
    { key: 'server', label: 'Server', kind: 'text', fallback: 'localhost' },
    { key: 'port', label: 'Port', kind: 'text', fallback: DEFAULT_PORT },
    { key: 'user', label: 'User', kind: 'text' },
    { key: 'password', label: 'Password', kind: 'password' },
    { key: 'database', label: 'Database', kind: 'database', fallback: 'Named like the user' },
    {
      key: 'sslMode',
      label: 'Encryption',
      kind: 'choice',
      choices: Object.entries(ENCRYPTIONS).map(([value, label]) => ({ value, label })),
      fallback: 'prefer',
    },
    {
      key: 'rootCertificate',
      label: 'Root certificate',
      kind: 'text',
      fallback: 'A PEM file, for a private issuer',
      when: { key: 'sslMode', values: ['require', 'verify-ca', 'verify-full'] },
    },
    {
      key: 'trustCertificate',
      label: 'Trust the server’s certificate without checking it',
      kind: 'switch',
      fallback: 'false',
      when: { key: 'sslMode', values: ['require'] },
    },
  ],

  // Host is what marks the string as one for PostgreSQL.
  write: ({ server, sslMode, ...settings }) =>
    VOCABULARY.write({ ...settings, server: server || 'localhost', sslMode: sslMode?.replace('-', '') }),
};
