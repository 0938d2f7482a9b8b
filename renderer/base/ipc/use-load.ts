import { useEffect, useState } from 'react';
import { messageOf } from '../../../shared/errors';

export interface Loaded<Value> {
  value?: Value;
  error?: string;
}

/**
 * Runs `load` whenever it changes, so wrap it in `useCallback`. An outdated run is cancelled, and its result is never
 * shown, not even for one render.
 */
export function useLoad<Value>(load: (signal: AbortSignal) => Promise<Value>): Loaded<Value> {
  const [outcome, setOutcome] = useState<Loaded<Value> & { of: unknown }>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    load(signal).then(
      (value) => signal.aborted || setOutcome({ of: load, value }),
      (error: unknown) => signal.aborted || setOutcome({ of: load, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [load]);
  return outcome?.of === load ? outcome : {};
}
