import type { contract } from '../../shared/ipc/contract';
import { rowHandlers } from '../browsing/handlers';
import { connectionHandlers } from '../connections/handlers';
import { databaseHandlers } from '../databases/handlers';
import { editingHandlers } from '../editing/handlers';
import { fileHandlers } from '../files/handlers';
import { imageHandlers } from '../images/handlers';
import { outlineHandlers } from '../outline/handlers';
import { queryHandlers } from '../query/handlers';
import { settingsHandlers } from '../settings/handlers';
import { transferHandlers } from '../transfer/handlers';
import type { Handlers } from '../gateway/handler';
import { hostHandlers } from '../gateway/host-handlers';

/** What answers each call of the window. */
export const HANDLERS: Handlers<typeof contract> = {
  ...hostHandlers,
  ...fileHandlers,
  ...settingsHandlers,
  ...connectionHandlers,
  ...databaseHandlers,
  ...rowHandlers,
  ...queryHandlers,
  ...outlineHandlers,
  ...editingHandlers,
  ...imageHandlers,
  ...transferHandlers,
};
