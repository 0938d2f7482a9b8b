import warningIcon from '@fluentui/svg-icons/icons/warning_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { isWhole } from '../../../../shared/values/cell';
import { amountOf } from '../../../../shared/values/format';
import { holdsDates } from '../../../../shared/values/spelling';
import type { RecordColumn } from '../../../../shared/views/layout';
import { Icon } from '../../../base/controls/icon';
import type { ViewRow } from '../model/record-editor';
import { cellText, labelOf, valueTip, wholeText } from './cell-text';

/** No cell is wide enough for more. */
const SHOWN_LENGTH = 300;

/** A value as one line of text, and the classes and tooltip of the element that holds it. */
export function cellLine(row: ViewRow, column: RecordColumn): { text: string; className: string; title?: string } {
  const cell = row.cells[column.ordinal] ?? null;
  // A value that is refused shows as it was typed, and the cell's own tooltip says why.
  const edit = row.edits?.get(column.ordinal);
  const isRefused = edit?.problem !== undefined;
  const text = (edit?.typed ?? (isRefused ? wholeText : cellText)(cell, column))
    .slice(0, SHOWN_LENGTH)
    .replace(/\r\n?|\n/g, '↵');
  const isNumber = typeof cell === 'number' || typeof cell === 'bigint' || amountOf(cell, column) !== undefined;
  const isDescription =
    cell === null || (isWhole(cell) ? cell instanceof Uint8Array && cell.length === 0 : cell.kind === 'blob');
  const isAmount = isNumber && column.valueType !== 'boolean' && !holdsDates(column) && !column.lookup?.isNamed;
  const className = `cell-text${isDescription ? ' described' : ''}${isAmount ? ' number' : ''}`;
  return { text, className, title: isRefused ? undefined : valueTip(cell, column) };
}

/** A value's line, with the name that it stands for. */
export function CellContent({ row, column }: { row: ViewRow; column: RecordColumn }): ReactNode {
  const { text, ...attributes } = cellLine(row, column);
  const label = labelOf(row, column);
  if (label === undefined) return <span {...attributes}>{text}</span>;
  return (
    <span className="cell-text">
      <span className="cell-key" title={attributes.title}>
        {text}
      </span>{' '}
      {label ?? (
        <span className="dangling" title={`${column.lookup?.relation.parent.name} has no row with this key`}>
          <Icon source={warningIcon} /> no such row
        </span>
      )}
    </span>
  );
}
