import type { connectionCalls } from '../../shared/ipc/connections';
import type { Handlers } from '../gateway/handler';

export const connectionHandlers: Handlers<typeof connectionCalls> = {};
