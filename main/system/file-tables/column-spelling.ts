import { readTyped } from '../../../shared/editing/staged-value';
import { spell } from '../../../shared/values/spelling';
import { type Column, isDated } from '../../../shared/values/value';
import type { Converter } from './convert';
import { isBlank, textOfCell } from './row-source';

/** Writes a file's values as an existing column writes its own, and takes those that are written so already. */
export function inSpellingOf(column: Column, convert: Converter): Converter {
  const { valueType, spelling } = column;
  if (!spelling) return convert;
  // Dates of a form that is not known, such as 20250131, are kept as the file has them.
  const isKept = isDated(valueType) && spelling.kind !== 'date';
  return (cell) => {
    const value = isKept && !isBlank(cell) ? undefined : convert(cell);
    if (value === undefined) return readTyped(textOfCell(cell), column);
    return value === null ? null : spell(value, column);
  };
}
