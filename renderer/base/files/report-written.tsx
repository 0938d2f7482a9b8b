import type { ReactNode } from 'react';
import { Dialog, showDialog } from '../controls/dialog';
import { attempt } from '../controls/message-box';
import { call } from '../ipc/call';

/** The file or folder that an export wrote, and what to tell the user about it. */
export interface Written {
  path: string;
  report: string;
}

/** How every export ends. */
export function reportWritten(title: string, { path, report }: Written): Promise<void> {
  return showDialog((close) => {
    const button = (label: string, how: 'open' | 'showInFolder'): ReactNode => (
      <button type="button" onClick={() => attempt(() => call('host.openWritten', { path, how }).then(() => close()))}>
        {label}
      </button>
    );
    return (
      <Dialog
        title={title}
        width={500}
        buttons={
          <>
            {button('Open', 'open')}
            {button('Show in folder', 'showInFolder')}
          </>
        }
        cancelLabel="OK"
        startsOnCancel
        onCancel={() => close()}
      >
        <div className="message selectable">{report}</div>
      </Dialog>
    );
  });
}
