import type { Format } from '../../shared/ipc/settings';
import type { Cell } from '../../shared/values/cell';
import type { Column } from '../../shared/values/value';

export const MIDNIGHT = /^(\d{4}-\d\d-\d\d)[ T]00:00(:00(\.0+)?)?$/;
const MONEY_NAME = /price|cost|amount|freight|total|balance|salary|sales|revenue|fee$/i;

/** Guessed from a column's type, its name and its first values. */
export function defaultFormat({ name, dataType, valueType }: Column, sample: readonly Cell[]): Format {
  const values = sample.filter((cell) => cell !== null);
  if (values.length > 0 && values.every((cell) => typeof cell === 'string' && MIDNIGHT.test(cell))) return 'date';
  const hasFractions =
    valueType === 'decimal' ||
    valueType === 'float' ||
    (valueType === 'any' && values.some((cell) => typeof cell === 'number'));
  return hasFractions && (/money|currency/i.test(dataType) || MONEY_NAME.test(name)) ? 'currency' : 'plain';
}
