import { type ReactNode, useState } from 'react';
import { misuse } from '../../../shared/errors';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { Field } from '../../base/controls/fields';
import type { Runner } from './tabs/runner';

function TimeoutDialog({ runner, close }: { runner: Runner; close(): void }): ReactNode {
  const [typed, setTyped] = useState(String(runner.state.options.timeout));
  const { name, capabilities } = runner.database.info.engine;

  function accept(): void {
    if (!/^\d{0,6}(\.\d+)?$/.test(typed.trim()))
      throw misuse('Enter a number of seconds, such as 30, or 0 for no limit.');
    runner.changeOptions({ timeout: Number(typed) });
    close();
  }

  return (
    <Dialog title="Command timeout" onOk={accept} onCancel={close}>
      <Field label="Seconds">
        <input
          inputMode="decimal"
          value={typed}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      <div className="muted">
        A command of this tab that takes longer is stopped, and its rows so far are kept. 0 sets no limit.
        {!capabilities.interruptible && ` On ${name}, stopping a busy statement also rolls back an open transaction.`}
      </div>
    </Dialog>
  );
}

export function chooseTimeout(runner: Runner): Promise<void> {
  return showDialog((close) => <TimeoutDialog runner={runner} close={() => close()} />);
}
