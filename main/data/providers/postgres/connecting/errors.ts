import pg from 'pg';
import { type ErrorData, toErrorData } from '../../../../../shared/errors';
import type { EngineMessage } from '../../../seam/driver';

const CANCELLED = '57014';

/** By SQLSTATE, where the server's words give no remedy. */
const REMEDIES: Record<string, string> = {
  '25P02': 'An earlier error failed this transaction. Roll it back, or roll back to a savepoint.',
  '25006': 'The connection or the transaction is read-only. To change data, connect with read-only off.',
  '42P18': 'Give the parameter a type, or cast it, as in @name::text.',
  '22021': 'Text here cannot hold a NUL character, or bytes that are no character. Remove them, or use a bytea column.',
  '53100': 'The disk of the server is full. Free some space there, then try again.',
};

/** The fields that errors and notices share. */
export interface Report {
  message?: string;
  severity?: string;
  detail?: string;
  hint?: string;
  where?: string;
}

/** The innermost routine in a report's context, such as `PL/pgSQL function pay(integer) line 3 at RAISE`. */
function routineOf({ where = '' }: Report): { procedure?: string } {
  const procedure = /^PL\/pgSQL function ([^(\n]+)\(/m.exec(where)?.[1];
  return procedure === undefined ? {} : { procedure };
}

function textOf({ message, detail, hint }: Report, remedy?: string): string {
  return [message, detail, hint ?? remedy].filter(Boolean).join('\n');
}

export function translateNotice(notice: Report): EngineMessage {
  return { text: `${notice.severity === 'WARNING' ? 'Warning: ' : ''}${textOf(notice)}`, ...routineOf(notice) };
}

export function translateError(error: unknown, cancelRequested: boolean = false): ErrorData {
  if (!(error instanceof pg.DatabaseError)) return toErrorData(error);
  const { code = '', constraint } = error;
  const stopped = cancelRequested ? 'cancelled' : /timeout/.test(error.message) ? 'timedOut' : 'engine';
  return {
    kind: code === CANCELLED ? stopped : 'engine',
    message: textOf(error, REMEDIES[code]),
    code,
    ...(constraint !== undefined && { constraint }),
    ...routineOf(error),
  };
}

/** The line of its data at which a COPY failed, from a context such as `COPY album, line 3, column title: …`. */
export function copiedLine(error: unknown): number | undefined {
  const line = error instanceof pg.DatabaseError ? /^COPY .*?, line (\d+)/m.exec(error.where ?? '')?.[1] : undefined;
  return line === undefined ? undefined : Number(line);
}

/** What precedes the place of an error in the statement that was sent. The server counts code points, from 1. */
export function textBefore(error: unknown, sent: string): string {
  if (!(error instanceof pg.DatabaseError) || error.position === undefined) return '';
  const count = Number(error.position) - 1;
  return Array.from(sent.slice(0, count * 2))
    .slice(0, count)
    .join('');
}
