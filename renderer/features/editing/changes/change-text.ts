import type { StagedValue } from '../../../../shared/ipc/editing';
import type { Cell } from '../../../../shared/values/cell';
import { cellText } from '../../../workspace/records/cells/cell-text';
import type { Changes } from './changes';
import { stagedCell } from './staged-cell';

const LONGEST_SHOWN = 200;

/** A value in a dialog, where there is no column to give it a format. */
export function shownCell(cell: Cell): string {
  const text = cellText(cell, { valueType: 'any', format: 'plain' });
  if (cell === '' || cell === 'NULL') return `“${text}”`;
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function shownStaged(staged: StagedValue, changes: Changes): string {
  const cell = stagedCell(staged, changes);
  return cell === undefined ? '(new)' : shownCell(cell);
}
