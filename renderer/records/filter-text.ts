import type { Filter } from '../../shared/ipc/rows';
import { valueText } from '../../shared/values/text';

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

export function filterText({ operator, value, label }: Filter, columnName: string): string {
  const operand = value === null ? '' : ` ${value === '' ? 'empty' : valueText(value)}`;
  return `${columnName}${label ? ' name' : ''} ${OPERATOR_TEXTS[operator]}${operand}`;
}
