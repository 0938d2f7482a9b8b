import { type ReactNode, useState } from 'react';
import { MOST_NAME_LENGTH, isQuery, sameName } from '../../../shared/views/view';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { Field } from '../../base/controls/fields';
import { confirmLoss } from '../../base/controls/message-box';
import type { Database } from '../../workspace/shell/database';
import { readSavedViews, savedViewsOf } from '../../workspace/shell/saved-views';

interface Naming {
  database: Database;
  title: string;
  okLabel: string;
  suggestion: string;
  /** The name that it has, which it may keep without a question. */
  own?: string;
  hint?: string;
  /** `replaced` is the name of another, which the user has agreed to lose. */
  store(name: string, replaced: string | undefined): Promise<void>;
}

/** The name itself, or else with the first number that makes it new. */
export function freeName(database: Database, wanted: string): string {
  const stem = wanted.slice(0, MOST_NAME_LENGTH - 10);
  const isTaken = (name: string): boolean => savedViewsOf(database).some((saved) => sameName(saved.name, name));
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem} (${number})`;
  return name;
}

function NameDialog({ close, ...naming }: Naming & { close(): void }): ReactNode {
  const { database, title, okLabel, own, hint } = naming;
  const [typed, setTyped] = useState(naming.suggestion);
  const name = typed.trim();

  async function apply(): Promise<void> {
    await readSavedViews(database);
    const other = savedViewsOf(database).find((saved) => sameName(saved.name, name) && saved.name !== own);
    const loss =
      other && `There is a saved ${isQuery(other) ? 'query' : 'view'} called ${other.name}. It will be lost.`;
    if (loss && !(await confirmLoss('The name is in use', loss, 'Replace it'))) return;
    await naming.store(name, other?.name);
    close();
  }

  return (
    <Dialog title={title} okLabel={okLabel} okDisabled={name === ''} onOk={apply} onCancel={close}>
      <div className="fields">
        <Field label="Name">
          <input
            data-autofocus
            maxLength={MOST_NAME_LENGTH}
            value={typed}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setTyped(event.target.value)}
          />
        </Field>
      </div>
      {hint && <div className="muted">{hint}</div>}
    </Dialog>
  );
}

export function askName(naming: Naming): Promise<void> {
  return showDialog((close) => <NameDialog {...naming} close={close} />);
}
