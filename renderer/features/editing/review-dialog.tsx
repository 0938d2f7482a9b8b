import revertIcon from '@fluentui/svg-icons/icons/arrow_undo_16_regular.svg?raw';
import { type ReactNode, useCallback, useState } from 'react';
import { useStore } from 'zustand';
import { originalIn } from '../../../shared/editing/staged-value';
import type { RowChange } from '../../../shared/ipc/editing';
import { counted } from '../../../shared/values/text';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { attempt } from '../../base/controls/message-box';
import { Notice } from '../../base/controls/notice';
import { TabStrip } from '../../base/controls/tab-strip';
import { ToolButton } from '../../base/controls/tool-button';
import { call } from '../../base/ipc/call';
import { useLoad } from '../../base/ipc/use-load';
import type { ChangeSet } from './changes/change-set';
import { type Changes, discard, summarize } from './changes/changes';
import { shownCell, shownStaged } from './changes/staged-cell';
import { saveChanges } from './saving';
import { showChange } from './show-change';

const MOST_LISTED = 300;
const PAGES = [
  { id: 'rows', title: 'Rows' },
  { id: 'sql', title: 'SQL' },
];

function describe(change: RowChange, changes: Changes): string {
  if (change.kind === 'delete') return 'Deleted';
  const parts = change.values.map(({ column, staged }) => {
    const original = originalIn(change, column);
    return `${column}: ${original === undefined ? '' : `${shownCell(original)} → `}${shownStaged(staged, changes)}`;
  });
  return parts.join(change.kind === 'insert' ? ' · ' : '\n') || 'Every column has its default';
}

function SqlPreview({ changeSet, changes }: { changeSet: ChangeSet; changes: Changes }): ReactNode {
  const { value, error } = useLoad(
    useCallback(
      async (signal) =>
        call('editing.preview', { journal: await changeSet.journal, changes: [...changes.values()] }, { signal }),
      [changeSet, changes],
    ),
  );
  return error ? <Notice>{error}</Notice> : <pre className="code">{value}</pre>;
}

function ReviewDialog({ changeSet, close }: { changeSet: ChangeSet; close(next?: () => unknown): void }): ReactNode {
  const changes = useStore(changeSet.store, (state) => state.changes);
  const [page, setPage] = useState('rows');
  return (
    <Dialog
      title={`Unsaved changes to ${changeSet.database.info.title}`}
      width={780}
      okLabel="Save"
      okDisabled={changes.size === 0}
      cancelLabel="Close"
      onOk={() => close(() => saveChanges(changeSet))}
      onCancel={() => close()}
      aside={<span className="muted">{summarize(changes.values()) || 'No changes'}</span>}
    >
      <TabStrip label="Show" tabs={PAGES} active={page} onSelect={setPage} />
      <div className="review-page" role="region" aria-label={page === 'sql' ? 'SQL' : 'Changed rows'} tabIndex={0}>
        {page === 'sql' ? (
          <SqlPreview changeSet={changeSet} changes={changes} />
        ) : (
          <table className="fact-table change-table">
            <tbody>
              {[...changes.values()].slice(0, MOST_LISTED).map((change) => (
                <tr key={change.id}>
                  <th scope="row">
                    <button
                      type="button"
                      className="link"
                      onClick={() => close(() => showChange(changeSet.database, change))}
                    >
                      {change.title}
                    </button>
                  </th>
                  <td>{describe(change, changes)}</td>
                  <td className="change-tools">
                    <ToolButton
                      label={`Revert ${change.title}`}
                      icon={revertIcon}
                      onClick={() => changeSet.edit((draft) => discard(draft, [change.id]))}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
      <div className="muted">
        {page === 'sql'
          ? 'Values are written out here for reading. The save binds them as parameters, after checking that no one else has changed these rows.'
          : changes.size > MOST_LISTED &&
            `And ${counted(changes.size - MOST_LISTED, 'more row')}, which the SQL page shows.`}
      </div>
    </Dialog>
  );
}

export async function reviewChanges(changeSet: ChangeSet): Promise<void> {
  await changeSet.settle();
  const next = await showDialog<() => unknown>((close) => <ReviewDialog changeSet={changeSet} close={close} />);
  if (next) attempt(next);
}
