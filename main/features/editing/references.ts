import { originalIn, stagedIn } from '../../../shared/editing/staged-value';
import type { RowChange } from '../../../shared/ipc/editing';
import { isWhole } from '../../../shared/values/cell';
import { valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';

function complete(values: (Value | undefined)[]): Value[] | undefined {
  const known = values.filter((value) => value !== undefined && value !== null);
  return known.length === values.length ? known : undefined;
}

function originalValue(change: RowChange, name: string): Value | undefined {
  const cell = originalIn(change, name);
  return cell !== undefined && isWhole(cell) ? cell : undefined;
}

function touches(change: RowChange, names: string[]): boolean {
  return change.kind === 'delete' || names.some((name) => stagedIn(change, name));
}

/** The values that some columns had, unless one was NULL. */
export function valuesBefore(change: RowChange, names: string[]): Value[] | undefined {
  return complete(names.map((name) => originalValue(change, name)));
}

/** The values that a change takes away from some columns, by deleting the row or writing others. */
export function valuesGivenUp(change: RowChange, names: string[]): Value[] | undefined {
  return touches(change, names) ? valuesBefore(change, names) : undefined;
}

/** The values that a change brings to some columns, where all are known before the save and none is NULL. */
export function valuesTaken(change: RowChange, names: string[]): Value[] | undefined {
  if (change.kind === 'delete' || !touches(change, names)) return undefined;
  return complete(
    names.map((name) => {
      const staged = stagedIn(change, name);
      if (!staged) return originalValue(change, name);
      return staged.kind === 'value' ? staged.value : undefined;
    }),
  );
}

/** Without types, since a foreign key's need not be its parent's. */
export function referenceText(values: Value[]): string {
  return JSON.stringify(values.map((value) => (value === null ? null : valueText(value))));
}
