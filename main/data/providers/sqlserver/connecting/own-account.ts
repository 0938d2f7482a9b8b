/** A Windows login without a password. Windows makes the NTLM messages, through win-sso, and the driver carries them. */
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

/** Gives a function that starts one login, or nothing without win-sso or Windows. */
export async function loadSingleSignOn(): Promise<(() => NtlmMessages) | undefined> {
  const loaded = (await import(PACKAGE).catch(() => undefined)) as SingleSignOn | undefined;
  if (!loaded?.osSupported()) return undefined;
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
