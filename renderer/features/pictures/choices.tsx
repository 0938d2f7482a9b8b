import type { ReactNode } from 'react';
import type { RecordColumn } from '../../../shared/views/layout';
import { DropDown } from '../../base/controls/fields';
import type { RecordState } from '../../workspace/records/model/record-state';

interface ColumnChoiceProps {
  label?: string;
  columns: RecordColumn[];
  value: RecordColumn;
  onChange(column: RecordColumn): void;
}

export function ColumnChoice({ columns, ...rest }: ColumnChoiceProps): ReactNode {
  return <DropDown options={columns.map((value) => ({ value, label: value.name || '(no name)' }))} {...rest} />;
}

export interface KeyOption {
  value: RecordColumn[];
  label: string;
}

/** What files can be named after: the primary key first, then each other column that is not for pictures. */
export function keyOptions({ columns, table }: RecordState, pictures: RecordColumn[]): KeyOption[] {
  const primary = (table?.primaryKey ?? []).flatMap((name) => columns.find((column) => column.name === name) ?? []);
  const singles = columns.filter(
    (column) =>
      (primary.length > 1 || column !== primary[0]) &&
      !pictures.includes(column) &&
      !column.computed &&
      column.valueType !== 'rows',
  );
  return [...(primary.length > 0 ? [primary] : []), ...singles.map((column) => [column])].map((value) => ({
    value,
    label: value.map(({ name }) => name || '(no name)').join('-'),
  }));
}
