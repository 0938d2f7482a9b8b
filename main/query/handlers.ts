import type { queryCalls } from '../../shared/ipc/query';
import type { Handlers } from '../gateway/handler';

export const queryHandlers: Handlers<typeof queryCalls> = {};
