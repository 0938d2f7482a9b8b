import { type ReactNode, memo, useEffect, useRef } from 'react';
import { useStore } from 'zustand';
import type { RunMessage } from '../../../../shared/ipc/query';
import type { Runner } from '../tabs/runner';
import { formatDuration } from './run-status';

type OnLine = ((line: number) => void) | undefined;

export function LineLink({ line, onLine }: { line: number | undefined; onLine: OnLine }): ReactNode {
  if (line === undefined || !onLine) return null;
  return (
    <button type="button" className="link line-link" onClick={() => onLine(line)}>
      Line {line}:
    </button>
  );
}

const Message = memo(function Message({ message, onLine }: { message: RunMessage; onLine: OnLine }): ReactNode {
  const { kind, text, line } = message;
  return (
    <div className={`run-message ${kind}`} role={kind === 'error' ? 'alert' : undefined}>
      {kind === 'rows' && line !== undefined ? (
        <span className="line-link muted">Line {line}:</span>
      ) : (
        <LineLink line={line} onLine={onLine} />
      )}
      {text}
    </div>
  );
});

export function MessagesPane({ runner, onLine }: { runner: Runner; onLine: OnLine }): ReactNode {
  const messages = useStore(runner.store, (state) => state.messages);
  const outcome = useStore(runner.store, (state) => state.outcome);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollTo({ top: element.current.scrollHeight }), [messages, outcome]);
  return (
    <div ref={element} className="run-messages code fill" role="region" aria-label="Messages" tabIndex={0} data-pane>
      {messages.map((message, index) => (
        <Message key={index} message={message} onLine={onLine} />
      ))}
      <div className="run-message muted">
        {outcome
          ? `${outcome.error ? 'Ended after' : 'Finished in'} ${formatDuration(outcome.milliseconds)}.`
          : 'Running…'}
      </div>
    </div>
  );
}
