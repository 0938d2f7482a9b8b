import { type ReactNode, useState } from 'react';
import { toErrorData } from '../../shared/errors';
import { Dialog, showDialog } from '../controls/dialog';
import { Field } from '../controls/fields';
import { Notice } from '../controls/notice';

interface PasswordDialogProps {
  target: string;
  refusal: unknown;
  close(password?: string): void;
}

function PasswordDialog({ target, refusal, close }: PasswordDialogProps): ReactNode {
  const [password, setPassword] = useState('');
  const { code, message } = toErrorData(refusal);
  return (
    <Dialog title="Password" okLabel="Log in" onOk={() => close(password)} onCancel={() => close()}>
      <div className="message selectable">
        Enter the password for <b>{target}</b>
      </div>
      <div className="fields">
        <Field label="Password">
          <input
            type="password"
            autoComplete="off"
            value={password}
            onChange={(event) => setPassword(event.target.value)}
          />
        </Field>
      </div>
      {code !== 'PASSWORD_REQUIRED' && <Notice>{message}</Notice>}
    </Dialog>
  );
}

/** `target` is shown, so it must hold no password. */
export function askPassword(target: string, refusal: unknown): Promise<string | undefined> {
  return showDialog<string>((close) => <PasswordDialog target={target} refusal={refusal} close={close} />);
}
