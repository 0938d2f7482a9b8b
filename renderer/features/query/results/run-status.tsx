import { type ReactNode, useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { counted, formatCount } from '../../../../shared/values/text';
import { TabStatus } from '../../../workspace/shell/status-strip';
import type { Runner } from '../tabs/runner';

export function formatDuration(milliseconds: number): string {
  return milliseconds < 10_000
    ? `${formatCount(Math.ceil(milliseconds))} ms`
    : `${formatCount((milliseconds / 1000).toFixed(1))} s`;
}

function Elapsed({ since }: { since: number }): ReactNode {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds(Math.floor((performance.now() - since) / 1000)), 250);
    return () => clearInterval(timer);
  }, [since]);
  return seconds > 0 && ` ${seconds} s`;
}

export function RunStatus({ runner }: { runner: Runner }): ReactNode {
  const { startedAt, isCancelling, outcome, inTransaction, database, options } = useStore(runner.store);
  return (
    <TabStatus at="end">
      {startedAt !== undefined && (
        <span>
          {isCancelling ? 'Stopping…' : 'Running…'}
          <Elapsed key={startedAt} since={startedAt} />
        </span>
      )}
      {outcome && !outcome.error && outcome.rowsAffected >= 0 && (
        <span>{counted(outcome.rowsAffected, 'row')} affected</span>
      )}
      {outcome && <span>{formatDuration(outcome.milliseconds)}</span>}
      {database && database.toLowerCase() !== runner.database.info.title.toLowerCase() && <span>Using {database}</span>}
      {options.timeout > 0 && <span>Timeout {options.timeout} s</span>}
      {options.continueOnError && <span>Goes on after errors</span>}
      <span className={inTransaction ? 'tab-warning' : undefined} role="status">
        {inTransaction ? 'Transaction open' : 'Auto-commit'}
      </span>
    </TabStatus>
  );
}
