import clearIcon from '@fluentui/svg-icons/icons/delete_16_regular.svg?raw';
import loadIcon from '@fluentui/svg-icons/icons/folder_open_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { STAGED_NULL } from '../../shared/editing/staged-value';
import { attempt } from '../controls/message-box';
import { ToolButton } from '../controls/tool-button';
import { takesFiles } from '../records/file-drop';
import type { CellPosition } from '../records/record-state';
import { useRow } from '../records/use-records';
import type { EditedTable } from './edited-table';
import { putChosenFile } from './put-file';
import { whyReadOnly } from './read-only';

export function ValueTools({ table, position, ordinal }: CellPosition & { table: EditedTable }): ReactNode {
  const row = useRow(table.records, position);
  const column = table.records.state.columns[ordinal];
  if (!row || !column || !takesFiles(column) || whyReadOnly(table.records, row, column) !== undefined) return null;
  return (
    <>
      <ToolButton
        label="Load a file…"
        icon={loadIcon}
        onClick={() => attempt(() => putChosenFile(table, { position, ordinal }))}
      />
      <ToolButton
        label="Clear"
        icon={clearIcon}
        disabled={row.cells[ordinal] === null}
        onClick={() => attempt(() => table.stage([{ row, edits: [{ column, staged: STAGED_NULL }] }]))}
      />
    </>
  );
}
