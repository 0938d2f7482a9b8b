import { type ReactNode, useState } from 'react';
import { toErrorData } from '../../../shared/errors';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { Field } from '../../base/controls/fields';
import { Notice } from '../../base/controls/notice';
import { call } from '../../base/ipc/call';

interface PasswordDialogProps {
  login: string;
  refusal: unknown;
  close(password?: string): void;
}

function PasswordDialog({ login, refusal, close }: PasswordDialogProps): ReactNode {
  const [password, setPassword] = useState('');
  const { code, message } = toErrorData(refusal);
  return (
    <Dialog title="Password" okLabel="Log in" onOk={() => close(password)} onCancel={() => close()}>
      <div className="message selectable">
        Enter the password for <b>{login}</b>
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

/** A connection string may hold a refused password, so only a name or a path is shown as it was given. */
async function describeLogin(target: string): Promise<string> {
  if (!/=|:\/\//.test(target)) return target;
  const { settings, location } = await call('connections.read', { text: target });
  return settings.user ? `${settings.user} at ${location}` : location;
}

export async function askPassword(target: string, refusal: unknown): Promise<string | undefined> {
  const login = await describeLogin(target);
  return showDialog<string>((close) => <PasswordDialog login={login} refusal={refusal} close={close} />);
}
