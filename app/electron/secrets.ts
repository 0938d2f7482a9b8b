import { safeStorage } from 'electron';
import { RowglassError } from '../../shared/errors';
import type { Secrets } from '../../main/system/gateway/host';

/** When no keyring answers, Linux falls back on a key that everyone knows, and marks what it wrote with this. */
const PUBLIC_KEY_MARK = 'v10';

const secrets: Secrets = {
  async encrypt(text) {
    const bytes = (await safeStorage.isAsyncEncryptionAvailable()) && (await safeStorage.encryptStringAsync(text));
    if (bytes && (process.platform !== 'linux' || bytes.indexOf(PUBLIC_KEY_MARK) !== 0)) return bytes;
    const message = "The system's password store is locked or not running. Unlock it, or do not save the password.";
    throw new RowglassError('system', message);
  },
  decrypt: async (bytes) => (await safeStorage.decryptStringAsync(Buffer.from(bytes))).result,
};

/** Does not touch the store, since that may ask the user to unlock it. */
export function systemSecrets(): Secrets | undefined {
  // The tests' Electron cannot say which store it has.
  const store = process.platform === 'linux' ? (safeStorage.getSelectedStorageBackend?.() ?? 'basic_text') : 'own';
  return store === 'basic_text' ? undefined : secrets;
}
