import type { Filter } from '../../../../shared/ipc/browsing';
import { typedFilterValue } from '../../../../shared/values/filter-value';
import { shownValue } from '../../../../shared/values/spelling';
import { valueText } from '../../../../shared/values/text';
import { type RecordColumn, titleOf } from '../model/layout';

export const OPERATOR_TEXTS: Record<Filter['operator'], string> = {
  contains: 'contains',
  notContains: 'does not contain',
  startsWith: 'starts with',
  endsWith: 'ends with',
  equals: 'is',
  notEquals: 'is not',
  greater: 'is greater than',
  atLeast: 'is at least',
  less: 'is less than',
  atMost: 'is at most',
  isNull: 'is NULL',
  isNotNull: 'is not NULL',
};

export const TEXT_OPERATORS: Filter['operator'][] = ['contains', 'notContains', 'startsWith', 'endsWith'];
export const NULL_OPERATORS: Filter['operator'][] = ['isNull', 'isNotNull'];

/** The filter for what the user typed. Throws, with the form to use, where the text is no value of the column. */
export function typedFilter(
  column: RecordColumn,
  operator: Filter['operator'],
  text: string,
  label: boolean = false,
): Filter {
  const filter = { ordinal: column.ordinal, label, operator };
  if (NULL_OPERATORS.includes(operator)) return { ...filter, value: null };
  if (label || TEXT_OPERATORS.includes(operator)) return { ...filter, value: text };
  return { ...filter, value: typedFilterValue(text, column, operator !== 'equals' && operator !== 'notEquals') };
}

export function filterText({ operator, value, label }: Filter, column: RecordColumn | undefined): string {
  const shown = column && !label ? shownValue(value, column) : value;
  const operand = shown === null ? '' : ` ${shown === '' ? 'empty' : valueText(shown)}`;
  return `${column ? titleOf(column) : ''}${label ? ' name' : ''} ${OPERATOR_TEXTS[operator]}${operand}`;
}
