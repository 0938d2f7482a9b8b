import { fromErrorData } from '../../../shared/errors';
import type { Driver } from '../driver';
import { translateError } from './errors';
import { PostgresExecution } from './execution';
import { logIn } from './login';
import { ServerState } from './server-state';
import { Wire } from './wire';

export const driver: Driver = {
  async open(target) {
    const wire = new Wire(await logIn(target.settings));
    const state = new ServerState(wire);
    try {
      await state.start(target);
    } catch (error) {
      wire.abort();
      throw fromErrorData(translateError(error));
    }
    const readOnly = target.readOnly || target.browsing === true;
    return {
      execute: (request) => new PostgresExecution({ wire, state, readOnly }, request),
      close: () => wire.close(),
      abort: () => wire.abort(),
    };
  },
};
