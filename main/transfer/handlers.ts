import type { transferCalls } from '../../shared/ipc/transfer';
import type { Handlers } from '../gateway/handler';

export const transferHandlers: Handlers<typeof transferCalls> = {};
