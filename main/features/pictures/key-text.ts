import { valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';

/** What a row's file is named after. Spaces at the end are padding, as in `char(5)`. */
export function keyText(values: Value[]): string {
  return values.map((value) => (value === null ? 'NULL' : valueText(value).trimEnd())).join('-');
}
