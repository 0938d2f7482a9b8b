import { mkdirSync, rmSync } from 'node:fs';
import { scratchPath } from '../../../system/storage/scratch';
import type { Driver, Execution, ExecutionEvent, Session } from '../../seam/driver';
import type { Target } from '../../targets/target';
import { driver as sqliteDriver } from '../sqlite/commands/driver';

interface Format {
  name: string;
  prepare(target: Target, folder: string): Promise<Target>;
  translate?(sql: string): string;
}

/** SQLite's own refusal would name the working copy, and advise turning read-only off. */
function explained(execution: Execution, { name }: Format): Execution {
  const message = `Rowglass only reads ${name} files. Choose Save as SQLite to get a copy that you can change.`;
  const explain = (event: ExecutionEvent): ExecutionEvent =>
    event.type === 'error' && event.error.code === 'SQLITE_READONLY'
      ? { ...event, error: { ...event.error, message } }
      : event;
  return {
    next: async () => (await execution.next()).map(explain),
    cancel: () => execution.cancel(),
    skipRows: (result) => execution.skipRows?.(result),
  };
}

async function openCopy(target: Target, format: Format, afterClosing: () => void): Promise<Session> {
  const settings = { path: target.settings.copy ?? '' };
  const session = await sqliteDriver.open({ ...target, readOnly: true, browsing: false, settings });
  return {
    execute: (request) =>
      explained(session.execute({ ...request, text: format.translate?.(request.text) ?? request.text }), format),
    close: () => session.close().finally(afterClosing),
    abort(): void {
      session.abort();
      afterClosing();
    },
  };
}

export function driverFor(format: Format): Driver {
  return {
    async open(target) {
      if (target.settings.copy !== undefined) return openCopy(target, format, () => undefined);
      const folder = scratchPath('copy');
      const remove = (): void => rmSync(folder, { recursive: true, force: true });
      try {
        mkdirSync(folder);
        return await openCopy(await format.prepare(target, folder), format, remove);
      } catch (error) {
        remove();
        throw error;
      }
    },
  };
}
