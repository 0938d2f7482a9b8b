import type { ReactNode } from 'react';
import { type StoreApi, createStore, useStore } from 'zustand';
import type { Progress } from '../../../shared/progress';
import { formatCount } from '../../../shared/values/text';
import type { CallOptions } from '../ipc/call';
import { Dialog, showDialog } from './dialog';

/** Work that ends sooner shows no dialog. */
const DELAY_MILLISECONDS = 300;

interface ProgressDialogProps {
  title: string;
  reports: StoreApi<Partial<Progress>>;
  onCancel(): void;
}

function ProgressDialog({ title, reports, onCancel }: ProgressDialogProps): ReactNode {
  const { done, total, unit } = useStore(reports);
  return (
    <Dialog title={title} onCancel={onCancel}>
      <progress aria-label={title} value={total === undefined ? undefined : done} max={total} />
      <div className="muted">
        {done === undefined
          ? 'Working…'
          : `${formatCount(done)}${total === undefined ? '' : ` of ${formatCount(total)}`} ${unit}`}
      </div>
    </Dialog>
  );
}

/** Runs work behind a modal progress bar with Cancel. Its argument can be passed to `call` as the options. */
export async function withProgress<Result>(
  title: string,
  work: (options: Required<CallOptions<Progress>>) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const reports = createStore<Partial<Progress>>(() => ({}));
  let hide: (() => void) | undefined;
  const timer = setTimeout(() => {
    void showDialog((close) => {
      hide = close;
      return <ProgressDialog title={title} reports={reports} onCancel={() => controller.abort()} />;
    });
  }, DELAY_MILLISECONDS);
  try {
    return await work({ signal: controller.signal, onUpdate: (progress) => reports.setState(progress, true) });
  } finally {
    clearTimeout(timer);
    hide?.();
  }
}
