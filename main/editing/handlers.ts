import type { editingCalls } from '../../shared/ipc/editing';
import type { Handlers } from '../gateway/handler';

export const editingHandlers: Handlers<typeof editingCalls> = {};
