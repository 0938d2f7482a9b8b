import { expect, onTestFinished, test, vi } from 'vitest';
import { Connection } from '../../main/data';
import { listen } from './loopback';
import { Recording, requestName } from './recording';
import { MESSAGE, messageReader, replyPackets } from './tds-messages';
import { loopbackTarget, recordingPath } from './test-server';

/** Stands in for Windows, with messages that can be recognised on the wire. */
const windows = vi.hoisted(() => ({ isSupported: true }));
vi.mock('win-sso', () => ({
  osSupported: () => windows.isSupported,
  WinSso: class {
    createAuthRequest = () => Buffer.from('negotiated by Windows');
    createAuthResponse = (header) => Buffer.from(`answer to ${header}`);
    freeAuthContext = () => undefined;
  },
}));

const CHALLENGE = Buffer.concat([Buffer.from('NTLMSSP\0\x02'), Buffer.alloc(47)]);

/** Logs in to a server that challenges the client and accepts any answer. Gives what the client sent. */
async function logIn(keywords) {
  const recording = Recording.read(recordingPath('catalog'));
  const play = recording.player(Object.keys(recording.tests)[0]);
  const sent = new Map();
  const replyTo = (type, message) => {
    sent.set(type, message);
    if (type === MESSAGE.login) return Buffer.concat([Buffer.from([0xed, CHALLENGE.length, 0]), CHALLENGE]);
    return play(type === MESSAGE.sspi ? 'login' : requestName(type, message)).body;
  };
  const { port, close } = await listen((socket) => {
    const answer = (type, message) => socket.write(Buffer.concat(replyPackets(replyTo(type, message))));
    socket.on('data', messageReader(answer));
  });
  onTestFinished(close);
  await using connection = new Connection(`${loopbackTarget(port)};${keywords}`);
  await connection.open();
  return { login: sent.get(MESSAGE.login), answer: sent.get(MESSAGE.sspi) };
}

test('with a password, NTLM runs for the domain and the user, and the password is not sent', async () => {
  const { login, answer } = await logIn('Integrated Security=SSPI;User ID=CORP\\ada;Password=Secret-1');
  expect(login.toString('latin1')).toMatch(/NTLMSSP\0.*CORP/s);
  // The length of the password field of LOGIN7.
  expect(login.readUInt16LE(46)).toBe(0);
  expect(answer.includes(Buffer.from('CORPada', 'utf16le'))).toBe(true);
});

test('without a user, the messages are those that Windows makes', async () => {
  const { login, answer } = await logIn('Trusted_Connection=Yes');
  const [offset, length] = [login.readUInt16LE(78), login.readUInt16LE(80)];
  expect(login.toString('latin1', offset, offset + length)).toBe('negotiated by Windows');
  expect(answer.toString()).toBe(`answer to NTLM ${CHALLENGE.toString('base64')}`);
});

test('without a user or Windows, the remedy is named before any connection', async () => {
  windows.isSupported = false;
  onTestFinished(() => void (windows.isSupported = true));
  await expect(logIn('Integrated Security=true')).rejects.toThrow(/give the user as DOMAIN\\user with its password/);
});
