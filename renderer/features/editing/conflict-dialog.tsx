import { type ReactNode, useState } from 'react';
import { stagedIn } from '../../../shared/editing/staged-value';
import type { Conflict, RowChange } from '../../../shared/ipc/editing';
import { counted } from '../../../shared/values/text';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { CheckBox } from '../../base/controls/fields';
import type { ChangeSet } from './changes/change-set';
import { type Changes, discard, keepMine } from './changes/changes';
import { shownCell, shownStaged } from './changes/staged-cell';

interface Choice {
  keeps: 'mine' | 'theirs';
  forAll: boolean;
}

interface ConflictDialogProps {
  conflict: Conflict;
  change: RowChange;
  changes: Changes;
  /** How many conflicts follow this one. */
  others: number;
  close(choice?: Choice): void;
}

function ConflictDialog({
  conflict: { theirs, columns },
  change,
  changes,
  others,
  close,
}: ConflictDialogProps): ReactNode {
  const [forAll, setForAll] = useState(false);
  const isDelete = change.kind === 'delete';
  const shown = change.original.filter(({ column }) => columns.includes(column) || stagedIn(change, column));
  const keep = (keeps: Choice['keeps']): ReactNode => (
    <button type="button" onClick={() => close({ keeps, forAll })}>
      Keep {keeps}
    </button>
  );
  const outcome = isDelete ? 'deletes the row all the same' : 'writes only the columns that you changed';
  return (
    <Dialog
      title={`Someone else ${theirs ? 'changed' : 'deleted'} ${change.title}`}
      width={640}
      onCancel={() => close()}
      aside={
        others > 0 && (
          <CheckBox label={`The same for ${counted(others, 'more conflict')}`} checked={forAll} onChange={setForAll} />
        )
      }
      buttons={
        <>
          {keep('theirs')}
          {theirs && keep('mine')}
        </>
      }
    >
      <div>
        Nothing has been saved. “Keep theirs” drops your change to this row{theirs && `, and “Keep mine” ${outcome}`}.
        The save then goes on.
      </div>
      {shown.length > 0 && (
        // It takes the focus, so that a stray Enter chooses neither.
        <table className="fact-table change-table" tabIndex={-1} data-autofocus>
          <thead>
            <tr>
              {['Column', 'Original', 'Theirs', 'Mine'].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ column, cell }) => {
              const staged = stagedIn(change, column);
              const now = theirs?.find((entry) => entry.column === column)?.cell ?? null;
              const isLookAlike = columns.includes(column) && shownCell(now) === shownCell(cell);
              return (
                <tr key={column}>
                  <th scope="row">{column}</th>
                  <td>{shownCell(cell)}</td>
                  <td className={columns.includes(column) || !theirs ? 'changed' : 'muted'}>
                    {theirs ? shownCell(now) : '(deleted)'}
                    {isLookAlike && ' (other content)'}
                  </td>
                  <td className={staged || isDelete ? 'changed' : 'muted'}>
                    {isDelete ? '(deleted)' : staged ? shownStaged(staged, changes) : '(not changed)'}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
    </Dialog>
  );
}

/** Asks about each conflict in turn. False when the user cancels, and then every change stays as it was. */
export async function resolveConflicts(changeSet: ChangeSet, conflicts: Conflict[]): Promise<boolean> {
  const { changes } = changeSet.state;
  const choices = new Map<Conflict, Choice['keeps']>();
  let last: Choice | undefined;
  for (const [index, conflict] of conflicts.entries()) {
    const change = changes.get(conflict.id);
    if (!change) continue;
    // A deleted row cannot be kept, so “mine for all” does not answer for it.
    if (!last?.forAll || (last.keeps === 'mine' && !conflict.theirs)) {
      const props = { conflict, change, changes, others: conflicts.length - index - 1 };
      last = await showDialog<Choice>((close) => <ConflictDialog {...props} close={close} />);
    }
    if (!last) return false;
    choices.set(conflict, last.keeps);
  }
  changeSet.edit((draft) => {
    for (const [conflict, keeps] of choices) if (keeps === 'mine') keepMine(draft, conflict);
    discard(
      draft,
      [...choices].flatMap(([{ id }, keeps]) => (keeps === 'theirs' ? id : [])),
    );
  });
  return true;
}
