import { showsDates } from '../../../shared/values/format';
import { currentRegion, regionalMoment } from '../../../shared/values/region';
import { today } from '../../../shared/values/relative-period';
import { holdKeys } from '../../base/controls/held-keys';
import { isCharacter } from '../../base/controls/list-keys';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';
import { shownColumns } from '../../workspace/records/model/selection';
import { runAction } from '../../workspace/shell/actions';
import { openCell } from './open-cell';

function stepColumn(records: RecordSet, step: number, extend: boolean = false): void {
  const columns = shownColumns(records.state);
  const index = columns.findIndex(({ ordinal }) => ordinal === records.state.ordinal) + step;
  records.moveTo({ ordinal: columns[Math.min(Math.max(index, 0), columns.length - 1)]?.ordinal }, extend);
}

function stepRow(records: RecordSet, step: number, extend: boolean): void {
  if (step === Infinity) void records.moveToLast(extend);
  else records.moveTo({ position: records.state.position + step }, extend);
}

/** What the last key left a grid waiting for. It holds only while the current cell stays the same. */
type Pause = 'pastLastCell' | 'escaped';
const pauses = new WeakMap<RecordSet, { pause: Pause; place: string }>();
const placeOf = ({ position, ordinal, generation }: RecordState): string => `${position} ${ordinal} ${generation}`;

function pauseAt(records: RecordSet, pause: Pause): void {
  pauses.set(records, { pause, place: placeOf(records.state) });
}

function takePause(records: RecordSet): Pause | undefined {
  const last = pauses.get(records);
  pauses.delete(records);
  return last?.place === placeOf(records.state) ? last.pause : undefined;
}

/** To the next or previous cell, going on to the neighbouring row. False at either end of the grid. */
function stepCell(records: RecordSet, step: 1 | -1): boolean {
  const { state } = records;
  const columns = shownColumns(state);
  const index = columns.findIndex(({ ordinal }) => ordinal === state.ordinal) + step;
  const position = state.position + (columns[index] ? 0 : step);
  if (position < 0 || position >= state.count) return false;
  records.moveTo({ position, ordinal: columns.at(index % columns.length)?.ordinal });
  return true;
}

/** Where an editor's Tab or Shift+Tab leads. After the very last cell, what is typed next starts a new row. */
export function leaveEditor(records: RecordSet, step: 1 | -1): void {
  if (!stepCell(records, step) && step > 0) pauseAt(records, 'pastLastCell');
}

/** False where Tab leaves the grid: at either end, and after Escape. */
function handleTab(records: RecordSet, event: KeyboardEvent, pause: Pause | undefined): boolean {
  if (pause === 'escaped' || event.ctrlKey || event.metaKey || event.altKey) return false;
  if (stepCell(records, event.shiftKey ? -1 : 1)) return true;
  if (event.shiftKey || pause === 'pastLastCell' || records.currentRow?.mark !== 'added') return false;
  pauseAt(records, 'pastLastCell');
  return true;
}

function handleCharacter(records: RecordSet, event: KeyboardEvent, pause: Pause | undefined): void {
  const { position, count } = records.state;
  if (pause === 'pastLastCell') {
    runAction('editing.addRow');
    holdKeys(Promise.resolve(), event);
  } else if (records.currentRow || position >= count || !event.isTrusted) openCell(records, event.key);
  else holdKeys(records.load(position, 1), event);
}

/** Moves as a spreadsheet does: Ctrl goes to the edge and Shift extends. False for a key that is not the grid's. */
export function handleGridKey(records: RecordSet, event: KeyboardEvent, pageRows: number): boolean {
  const { key, shiftKey: extend } = event;
  const isFar = event.ctrlKey || event.metaKey;
  const way = ['ArrowUp', 'ArrowLeft', 'PageUp', 'Home'].includes(key) ? -1 : 1;
  if (['Shift', 'Control', 'Alt', 'AltGraph', 'Meta'].includes(key)) return false;
  const pause = takePause(records);
  if (key === 'Tab') return handleTab(records, event, pause);
  if (key === 'Escape') pauseAt(records, 'escaped');
  if (isCharacter(event)) handleCharacter(records, event, pause);
  else if (event.altKey) return false;
  else if (key === 'ArrowUp' || key === 'ArrowDown') stepRow(records, way * (isFar ? Infinity : 1), extend);
  else if (key === 'ArrowLeft' || key === 'ArrowRight') stepColumn(records, way * (isFar ? Infinity : 1), extend);
  else if ((key === 'Home' || key === 'End') && isFar) stepRow(records, way * Infinity, extend);
  else if (key === 'Home' || key === 'End') stepColumn(records, way * Infinity, extend);
  else if (key === ';' && isFar && records.currentColumn && showsDates(records.currentColumn))
    openCell(records, regionalMoment(today(), currentRegion()));
  else if (isFar) return false;
  else if (key === 'PageUp' || key === 'PageDown') stepRow(records, way * pageRows, extend);
  else if (key === 'Enter' || key === 'F2') openCell(records);
  else return false;
  return true;
}
