import { type ReactNode, useEffect } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../../../shared/values/text';
import { ErrorBoundary } from '../../../base/controls/error-boundary';
import { Notice } from '../../../base/controls/notice';
import { Splitter } from '../../../base/controls/splitter';
import { TabStrip } from '../../../base/controls/tab-strip';
import type { Runner } from '../tabs/runner';
import { ColumnsPane } from './columns-pane';
import { LineLink, MessagesPane } from './messages-pane';
import { Outputs } from './outputs';
import { PlanPane } from './plan-pane';
import { ResultView } from './result-view';
import { RunStatus } from './run-status';

interface ResultsProps {
  runner: Runner;
  /** Leads to a line of the script, where there is one. */
  onLine?(line: number): void;
}

function Results({ runner, onLine }: ResultsProps): ReactNode {
  const { results, messages, plan, outcome, pane: chosen } = useStore(runner.store);
  const titled = results.map((info, index) => ({ info, title: info.isOutput ? 'Output' : `Result ${index + 1}` }));
  const said = messages.filter(({ kind }) => kind === 'print' || kind === 'error').length;
  const tabs = [
    ...titled.map(({ info: { handle, count, state, isOutput }, title }) => ({
      id: handle,
      title: isOutput
        ? title
        : `${title} (${formatCount(count)}${{ running: '…', partial: ', cut short', complete: '' }[state]})`,
    })),
    { id: 'messages', title: said > 0 ? `Messages (${formatCount(said)})` : 'Messages' },
    ...(results.length > 0 ? [{ id: 'columns', title: 'Columns' }] : []),
    ...(plan ? [{ id: 'plan', title: 'Plan' }] : []),
  ];
  const pane = (tabs.find(({ id }) => id === chosen) ?? tabs[0])?.id;
  const shown = titled.find(({ info }) => info.handle === pane);
  const outputs = results.findLast(({ isOutput }) => isOutput);
  const error = pane === 'messages' ? undefined : outcome?.error;
  const lastWord = messages.at(-1);
  return (
    <section className="results stack fill" aria-label="Results">
      <TabStrip label="Results" tabs={tabs} active={pane} onSelect={(id) => runner.store.setState({ pane: id })} />
      {error && (
        <Notice kind={error.kind === 'cancelled' ? 'warning' : 'error'}>
          <LineLink line={error.line} onLine={onLine} />
          {error.message}
          {lastWord?.kind === 'note' && <div>{lastWord.text}</div>}
        </Notice>
      )}
      {outputs && outputs !== shown?.info && <Outputs key={outputs.handle} result={outputs} />}
      <ErrorBoundary key={pane}>
        {shown && <ResultView runner={runner} result={shown.info} title={shown.title} />}
        {pane === 'messages' && <MessagesPane runner={runner} onLine={onLine} />}
        {pane === 'columns' && <ColumnsPane results={titled} />}
        {pane === 'plan' && plan && <PlanPane plan={plan} />}
      </ErrorBoundary>
    </section>
  );
}

/** Puts what a tab's commands gave under its editor or form, from the first command on. */
export function WithResults({ children, ...props }: ResultsProps & { children: ReactNode }): ReactNode {
  const { runner } = props;
  const hasRun = useStore(runner.store, (state) => state.startedAt !== undefined || state.outcome !== undefined);
  // It connects while the user types. A failure is reported by the first command.
  useEffect(() => void runner.connect().catch(() => undefined), [runner]);
  return (
    <>
      <Splitter
        orientation="vertical"
        label="Resize the results"
        secondSize="62%"
        first={children}
        second={hasRun && <Results {...props} />}
      />
      <RunStatus runner={runner} />
    </>
  );
}
