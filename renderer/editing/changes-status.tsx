import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { counted } from '../../shared/values/text';
import type { Database } from '../databases/database';
import { runAction } from '../shell/actions';
import { ChangeSet } from './change-set';
import { useLastSave } from './saving';

export function ChangesStatus({ database }: { database: Database }): ReactNode {
  const changes = useStore(ChangeSet.of(database).store, (state) => state.changes);
  const { rows = 0, left } = useLastSave();
  if (changes.size === 0) return left === changes && <span role="status">{counted(rows, 'row')} saved</span>;
  return (
    <span role="status">
      <button
        type="button"
        className="link"
        title="Review the changes and their SQL"
        onClick={() => runAction('editing.review')}
      >
        {counted(changes.size, 'unsaved row')}
      </button>
    </span>
  );
}
