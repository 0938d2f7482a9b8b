import { RowglassError, fromErrorData } from '../../../../../shared/errors';
import type { Driver } from '../../../seam/driver';
import type { Target } from '../../../targets/target';
import { TypeNames } from '../catalog/type-names';
import { translateError } from '../connecting/errors';
import { ServerSession } from '../connecting/session';
import { type CurrentSession, PostgresExecution } from './execution';

async function connect(target: Target): Promise<Pick<CurrentSession, 'session' | 'types'>> {
  let session: ServerSession | undefined;
  try {
    session = await ServerSession.open(target);
    const types = new TypeNames(session);
    await types.catchUp();
    return { session, types };
  } catch (error) {
    session?.wire.abort();
    throw fromErrorData(translateError(error));
  }
}

export const driver: Driver = {
  async open(target) {
    const link: CurrentSession = {
      ...(await connect(target)),
      async changeDatabase(database) {
        const { wire } = link.session;
        const next = await connect({ ...target, settings: { ...target.settings, database } }).catch((error: Error) => {
          // What follows in the script must not run in the database that it meant to leave.
          wire.abort(new RowglassError('connectionLost', error.message, { code: 'CONNECT_FAILED' }));
          throw error;
        });
        if (wire.loss) return next.session.wire.abort();
        Object.assign(link, next);
        await wire.close();
      },
    };
    return {
      execute: (request) => new PostgresExecution(link, request),
      close: () => link.session.wire.close(),
      abort: () => link.session.wire.abort(),
    };
  },
};
