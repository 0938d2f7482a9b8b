import { onTestFinished } from 'vitest';
import { fromErrorData } from '../../shared/errors';
import { HANDLERS } from '../../main/assembly/handlers';
import { Gateway } from '../../main/system/gateway/gateway';
import { scratchFolder } from './files';

/** The real back end as a page sees it, with a data folder of its own. It is closed when the test ends. */
export function backEnd({ host = {}, home = scratchFolder() } = {}) {
  process.env.ROWGLASS_HOME = home;
  const waiting = new Map();
  const gateway = new Gateway(HANDLERS, { takeTarget: () => undefined, ...host }, (message) => {
    const { resolve, reject, onUpdate } = waiting.get(message.id);
    if (message.type === 'update') onUpdate?.(structuredClone(message.value));
    else if (message.type === 'error') reject(fromErrorData(message.error));
    else resolve(structuredClone(message.value));
  });
  onTestFinished(() => gateway.close());

  const call = (name, input = undefined, { signal = undefined, onUpdate = undefined } = {}) =>
    new Promise((resolve, reject) => {
      const id = waiting.size;
      waiting.set(id, { resolve, reject, onUpdate });
      gateway.receive({ id, name, input });
      signal?.addEventListener('abort', () => gateway.receive({ id, cancel: true }));
    });

  /** Opens a database, and gives its description with a way to name its tables in row queries. */
  async function open(target, options = {}) {
    const info = await call('database.open', { target, ...options });
    const schema = info.engine.capabilities.defaultSchema;
    return { ...info, source: (name) => ({ kind: 'table', database: info.handle, table: { schema, name } }) };
  }

  return { call, open, gateway, home };
}
