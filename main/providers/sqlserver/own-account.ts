/**
 * A Windows login without a password. Windows makes the NTLM messages, through win-sso, and the driver carries them.
 * mssql's own way, msnodesqlv8, passes decimals and money through a float and drops offsets, all in native code.
 */
import { misuse } from '../../../shared/errors';
import type { NtlmMessages } from './driver-hooks';

/** The part of win-sso that is used. */
interface SingleSignOn {
  osSupported(): boolean;
  WinSso: new (securityPackage: 'NTLM') => {
    createAuthRequest(): Buffer;
    createAuthResponse(challengeHeader: string): Buffer;
    freeAuthContext(): void;
  };
}

/** Not a literal in `import`, since it is no dependency and must not be bundled. */
const PACKAGE = 'win-sso';

export function usesOwnAccount({ authentication, user }: Record<string, string | undefined>): boolean {
  return authentication === 'windows' && !user;
}

/** Gives a function that starts one login. */
export async function loadOwnAccount(): Promise<() => NtlmMessages> {
  const loaded = (await import(PACKAGE).catch(() => undefined)) as SingleSignOn | undefined;
  if (!loaded?.osSupported()) {
    const install = process.platform === 'win32' ? `, or install ${PACKAGE} beside Rowglass to log in without one` : '';
    throw misuse(
      `Rowglass cannot use your own Windows account here. Give the user as DOMAIN\\user with its password${install}.`,
    );
  }
  return () => {
    const context = new loaded.WinSso('NTLM');
    return {
      negotiate: () => context.createAuthRequest(),
      authenticate(challenge): Buffer {
        try {
          return context.createAuthResponse(`NTLM ${challenge.toString('base64')}`);
        } finally {
          context.freeAuthContext();
        }
      },
    };
  };
}
