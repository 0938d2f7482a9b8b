import { isCharacter } from '../controls/list-keys';
import type { RecordSet } from '../records/record-set';
import { shownColumns } from '../records/selection';
import { openCell } from './open-cell';

export function stepColumn(records: RecordSet, step: number, extend: boolean = false): void {
  const columns = shownColumns(records.state);
  const index = columns.findIndex(({ ordinal }) => ordinal === records.state.ordinal) + step;
  records.moveTo({ ordinal: columns[Math.min(Math.max(index, 0), columns.length - 1)]?.ordinal }, extend);
}

function stepRow(records: RecordSet, step: number, extend: boolean): void {
  if (step === Infinity) void records.moveToLast(extend);
  else records.moveTo({ position: records.state.position + step }, extend);
}

/** Moves as a spreadsheet does: Ctrl goes to the edge and Shift extends. False for a key that is not the grid's. */
export function handleGridKey(records: RecordSet, event: KeyboardEvent, pageRows: number): boolean {
  const { key, shiftKey: extend } = event;
  const isFar = event.ctrlKey || event.metaKey;
  const way = ['ArrowUp', 'ArrowLeft', 'PageUp', 'Home'].includes(key) ? -1 : 1;
  if (isCharacter(event)) openCell(records, key);
  else if (event.altKey) return false;
  else if (key === 'ArrowUp' || key === 'ArrowDown') stepRow(records, way * (isFar ? Infinity : 1), extend);
  else if (key === 'ArrowLeft' || key === 'ArrowRight') stepColumn(records, way * (isFar ? Infinity : 1), extend);
  else if ((key === 'Home' || key === 'End') && isFar) stepRow(records, way * Infinity, extend);
  else if (key === 'Home' || key === 'End') stepColumn(records, way * Infinity, extend);
  else if (isFar) return false;
  else if (key === 'PageUp' || key === 'PageDown') stepRow(records, way * pageRows, extend);
  else if (key === 'Enter' || key === 'F2') openCell(records);
  else return false;
  return true;
}
