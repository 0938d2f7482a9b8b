import { misuse } from '../../../../shared/errors';
import type { Driver } from '../../seam/driver';
import { TdsSession } from './commands/session';
import { loadSingleSignOn, usesOwnAccount } from './connecting/own-account';
import { lendConnection } from './connecting/pool';
import { logIn } from './odbc/login';
import { loadOdbcPackage } from './odbc/msnodesqlv8';
import { OdbcSession } from './odbc/session';

async function openThroughOdbc(settings: Record<string, string>): Promise<OdbcSession> {
  const odbc = loadOdbcPackage();
  if (odbc) return new OdbcSession(await logIn(odbc, settings));
  const packages = process.platform === 'win32' ? 'win-sso or msnodesqlv8' : 'msnodesqlv8';
  throw misuse(
    `Logging in as your own Windows account needs the package ${packages}. Install it beside Rowglass, or give the user as DOMAIN\\user with its password.`,
  );
}

export const driver: Driver = {
  async open({ settings }) {
    // win-sso comes first, since with it every value is exact and every statement can be cancelled.
    const ownAccount = usesOwnAccount(settings) ? await loadSingleSignOn() : undefined;
    const session =
      usesOwnAccount(settings) && !ownAccount
        ? await openThroughOdbc(settings)
        : new TdsSession(await lendConnection(settings, ownAccount));
    try {
      await session.check();
      return session;
    } catch (error) {
      session.abort();
      throw error;
    }
  },
};
