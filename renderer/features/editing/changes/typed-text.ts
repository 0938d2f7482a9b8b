import type { ValueLimits } from '../../../../shared/editing/limits';
import { STAGED_NULL, stageText } from '../../../../shared/editing/staged-value';
import type { StagedValue } from '../../../../shared/ipc/editing';
import type { Cell } from '../../../../shared/values/cell';
import { momentOf } from '../../../../shared/values/moments';
import type { RecordColumn } from '../../../workspace/records/model/layout';

/** SQLite has no type for dates, so they are often in a column of text. */
export function holdsDatesAsText({ valueType, format, spelling }: RecordColumn): boolean {
  const isDated = spelling?.kind === 'date' || format === 'date' || format === 'dateTime';
  return isDated && (valueType === 'text' || valueType === 'any');
}

/** As `stageText`, but a column of text that has a date's format takes nothing but dates. */
export function stageTyped(text: string, column: RecordColumn, limits: ValueLimits, replaced?: Cell): StagedValue {
  if (!holdsDatesAsText(column)) return stageText(text, column, limits, replaced);
  if (text.trim() === '') return STAGED_NULL;
  if (column.format === 'plain' || momentOf(text.trim())) return stageText(text, column, limits, replaced);
  const problem = `${column.name} holds dates. Enter one such as 2025-01-31, or give the column the format Plain to enter other text.`;
  return { kind: 'unfit', text, problem };
}
