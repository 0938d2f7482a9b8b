import type { Driver } from '../driver';
import { lendConnection } from './pool';
import { TdsSession } from './session';

export const driver: Driver = {
  async open({ settings }) {
    const session = new TdsSession(await lendConnection(settings));
    try {
      await session.check();
      return session;
    } catch (error) {
      session.abort();
      throw error;
    }
  },
};
