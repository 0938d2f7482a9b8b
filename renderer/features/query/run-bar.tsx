import type { MouseEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import { DropDown } from '../../base/controls/fields';
import { Notice } from '../../base/controls/notice';
import { ActionButton } from '../../workspace/shell/action-buttons';
import { stoppingCostsTransaction } from './commands';
import type { Runner } from './tabs/runner';

interface RunBarProps {
  runner: Runner;
  /** Further buttons: after Run, after Cancel, and at the end. */
  running?: ReactNode;
  tools?: ReactNode;
  switches?: ReactNode;
}

function IsolationChoice({ runner }: { runner: Runner }): ReactNode {
  const isolation = useStore(runner.store, (state) => state.options.isolation);
  const inTransaction = useStore(runner.store, (state) => state.inTransaction);
  const levels = runner.database.info.engine.capabilities.isolationLevels;
  if (levels.length < 2) return null;
  const options = levels.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) }));
  return (
    <DropDown
      label="Isolation level"
      value={isolation}
      options={[{ value: undefined, label: 'Default isolation' }, ...options]}
      disabled={inTransaction}
      onChange={(chosen) => runner.changeOptions({ isolation: chosen })}
    />
  );
}

/** Most of these buttons are disabled by their own work, and would take the focus with them. */
function returnFocus({ target, currentTarget }: MouseEvent): void {
  if (!(target instanceof Element) || !target.closest('button')) return;
  currentTarget.parentElement?.querySelector<HTMLElement>('[data-pane]')?.focus();
}

/** The tools of a tab that has a connection of its own. */
export function RunBar({ runner, running, tools, switches }: RunBarProps): ReactNode {
  const riskyTimeout = useStore(runner.store, ({ options }) =>
    stoppingCostsTransaction(runner) ? options.timeout : 0,
  );
  return (
    <>
      <div className="bar run-bar" role="toolbar" aria-label="Query" onClick={returnFocus}>
        <ActionButton id="query.run" />
        {running}
        <ActionButton id="query.cancel" />
        {tools}
        <span className="divider" />
        <ActionButton id="query.begin" />
        <IsolationChoice runner={runner} />
        <ActionButton id="query.commit" />
        <ActionButton id="query.rollback" />
        {switches}
      </div>
      {riskyTimeout > 0 && (
        <Notice kind="warning">
          A statement that reaches the timeout of {riskyTimeout} s can take the open transaction with it.
        </Notice>
      )}
    </>
  );
}
