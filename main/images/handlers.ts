import type { imageCalls } from '../../shared/ipc/images';
import type { Handlers } from '../gateway/handler';

export const imageHandlers: Handlers<typeof imageCalls> = {};
