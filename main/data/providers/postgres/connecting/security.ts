import type { SecureVersion } from 'node:tls';
import { misuse } from '../../../../../shared/errors';
import { readChoice } from '../../../targets/vocabulary';
import { type Keyword, type Settings, sourceOf } from './keywords';

export const SSL_MODES = {
  disable: ['Disable', 'false', '0'],
  prefer: ['Prefer', 'Allow'],
  require: ['Require', 'true', '1'],
  'verify-ca': ['VerifyCA'],
  'verify-full': ['VerifyFull'],
  'no-verify': ['no-verify'],
};

const METHODS = ['password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth', 'none'] as const;
const LEVELS = ['disable', 'prefer', 'require'] as const;
const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;
const SERVER_ROLES = [
  'any',
  'read-write',
  'read-only',
  'primary',
  'standby',
  'prefer-standby',
  'prefer-primary',
] as const;

export type Method = (typeof METHODS)[number];

/** What a connection's settings ask of the server and of the way to it. */
export interface Demands {
  triesTls: boolean;
  /** The setting that forbids a connection in the clear. */
  tlsDemand: string | undefined;
  startsWithTls: boolean;
  checks: 'nothing' | 'issuer' | 'issuer and host';
  sendsCertificate: boolean;
  oldestTls: SecureVersion;
  newestTls: SecureVersion;
  binding: (typeof LEVELS)[number];
  methods: Method[];
  /** The setting that limits the methods. */
  methodsDemand: string;
  serverRole: (typeof SERVER_ROLES)[number];
}

function oneOf<Word extends string>(name: string, value: string, words: readonly Word[]): Word {
  return readChoice(name, value, Object.fromEntries(words.map((word) => [word, [word]])) as Record<Word, Word[]>);
}

/** Either the methods that are allowed, or with `!` before each, those that are not. */
function readMethods(name: string, list: string | undefined): Method[] {
  const entries = list?.split(',').map((entry) => entry.trim()) ?? [];
  const named = entries.map((entry) => oneOf(name, entry.replace(/^!/, ''), METHODS));
  const negated = entries.filter((entry) => entry.startsWith('!')).length;
  if (negated === entries.length) return METHODS.filter((method) => !named.includes(method));
  if (negated === 0) return named;
  throw misuse(`${name} mixes methods with and without “!”. List either those to allow or those to forbid.`);
}

/**
 * Throws for a demand that Rowglass cannot meet, and for settings that contradict each other.
 * `given` is the part of `settings` that did not come from the environment.
 */
export function readDemands(settings: Settings, given: Settings): Demands {
  const name = (keyword: Keyword): string => sourceOf(keyword, given);
  const choice = <Word extends string>(keyword: Keyword, words: readonly Word[], fallback: Word): Word =>
    oneOf(name(keyword), settings[keyword] ?? fallback, words);
  const refuse = (keyword: Keyword, reason: string): never => {
    throw misuse(`${name(keyword)}=${settings[keyword]} cannot be met: ${reason}`);
  };

  const isSocket = settings.server?.startsWith('/') === true;
  const usesSystem = settings.rootCertificate === 'system';
  const mode = readChoice(name('sslMode'), settings.sslMode ?? (usesSystem ? 'verify-full' : 'prefer'), SSL_MODES);
  const isOptional = mode === 'disable' || mode === 'prefer';
  const isTrusting = mode === 'no-verify' || (mode === 'require' && settings.trustCertificate === 'true');
  // Unlike libpq, `require` checks the certificate: encryption that was asked for should not be open to an impostor.
  const checks = isOptional || isTrusting ? 'nothing' : mode === 'verify-ca' ? 'issuer' : 'issuer and host';
  const triesTls = mode !== 'disable' && !isSocket;
  const binding = choice('channelBinding', LEVELS, 'prefer');
  const certificateMode = choice('certificateMode', ['disable', 'allow', 'require'], 'allow');
  const startsWithTls = choice('sslNegotiation', ['postgres', 'direct'], 'postgres') === 'direct';
  const [oldestTls, newestTls] = [
    choice('oldestTls', TLS_VERSIONS, 'TLSv1.2'),
    choice('newestTls', TLS_VERSIONS, 'TLSv1.3'),
  ];
  const hasLists = Boolean(settings.revocationList ?? settings.revocationFolder);

  if (process.env.PGSERVICE)
    throw misuse('PGSERVICE is set. Rowglass reads no service files, and this one may demand encryption. Unset it.');
  if (usesSystem && checks !== 'issuer and host')
    refuse('rootCertificate', 'anyone can get a certificate from those issuers. Set SSL Mode=VerifyFull.');
  if (binding === 'require' && !triesTls) refuse('channelBinding', 'it needs TLS. Connect by TCP, with SSL Mode on.');
  if (startsWithTls && isOptional) refuse('sslNegotiation', 'it needs SSL Mode=Require or stronger.');
  if (oldestTls > newestTls) refuse('newestTls', `it is older than ${oldestTls}, the least that is allowed.`);
  if (triesTls && checks === 'nothing' && hasLists)
    refuse(
      settings.revocationList ? 'revocationList' : 'revocationFolder',
      'this SSL Mode does not check the certificate. Set SSL Mode=VerifyFull.',
    );
  if (choice('gssEncryption', LEVELS, 'prefer') === 'require')
    refuse('gssEncryption', 'Rowglass has no GSSAPI encryption. Demand TLS instead, with SSL Mode=VerifyFull.');
  if (certificateMode === 'require')
    refuse('certificateMode', 'Rowglass cannot tell whether the server asks for the certificate. Use “allow”.');
  if (triesTls && !hasLists && /^(true|yes|on|1)$/i.test(settings.checkRevocation ?? ''))
    refuse('checkRevocation', 'Rowglass fetches no revocation lists. Name a file of them in sslcrl.');
  if (triesTls && choice('sendsHostName', ['0', '1'], '1') === '0')
    refuse('sendsHostName', 'Rowglass always sends the name of the host. Connect by its IP address instead.');
  if (isSocket && settings.requirePeer)
    refuse('requirePeer', 'Rowglass cannot tell who owns a socket. Use TCP and TLS.');
  if (choice('oldestProtocol', ['3.0', '3.2', 'latest'], '3.0') !== '3.0')
    refuse('oldestProtocol', 'Rowglass speaks version 3.0 of the protocol. Remove that setting.');

  const bindingDemand = binding === 'require' ? name('channelBinding') : undefined;
  return {
    triesTls,
    tlsDemand: isOptional ? bindingDemand : name(settings.sslMode ? 'sslMode' : 'rootCertificate'),
    startsWithTls,
    checks,
    sendsCertificate: certificateMode !== 'disable',
    oldestTls,
    newestTls,
    binding,
    methods: readMethods(name('requireAuth'), settings.requireAuth),
    methodsDemand: name('requireAuth'),
    serverRole: choice('serverRole', SERVER_ROLES, 'any'),
  };
}
