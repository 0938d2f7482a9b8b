import { useEffect, useState } from 'react';
import { messageOf } from '../../../shared/errors';
import type { ImportPlan, ImportRequest } from '../../../shared/ipc/transfer';
import { call } from '../../base/ipc/call';

/** Lets the user finish a word before the file is read again. */
const PAUSE_MILLISECONDS = 150;

interface Planning {
  /** The last one stays on screen while the next is made, so that no control loses the focus. */
  plan?: ImportPlan;
  error?: string;
  isCurrent: boolean;
  /** For what the import itself found further down in the file. */
  replace(plan: ImportPlan): void;
}

export function usePlan(database: string, request: ImportRequest): Planning {
  const [{ of, plan, error }, setOutcome] = useState<{ of?: ImportRequest; plan?: ImportPlan; error?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      call('transfer.preview', { ...request, database }, { signal }).then(
        (made) => signal.aborted || setOutcome({ of: request, plan: made }),
        (failure: unknown) => signal.aborted || setOutcome({ of: request, error: messageOf(failure) }),
      );
    }, PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [database, request]);
  return { plan, error, isCurrent: of === request, replace: (found) => setOutcome({ of: request, plan: found }) };
}
