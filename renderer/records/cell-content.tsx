import warningIcon from '@fluentui/svg-icons/icons/warning_16_regular.svg?raw';
import type { ReactNode } from 'react';
import type { Row } from '../../shared/ipc/rows';
import { isWhole } from '../../shared/values/cell';
import { Icon } from '../controls/icon';
import { amountOf, cellText, labelOf } from './cell-text';
import type { RecordColumn } from './layout';

/** No cell is wide enough for more. */
const SHOWN_LENGTH = 300;

/** A value as one line of text, with the name that it stands for. */
export function CellContent({ row, column }: { row: Row; column: RecordColumn }): ReactNode {
  const cell = row.cells[column.ordinal] ?? null;
  const label = labelOf(row, column);
  const text = cellText(cell, column)
    .slice(0, SHOWN_LENGTH)
    .replace(/\r\n?|\n/g, '↵');
  const isNumber = typeof cell === 'number' || typeof cell === 'bigint' || amountOf(cell, column) !== undefined;
  const isDescription =
    cell === null || (isWhole(cell) ? cell instanceof Uint8Array && cell.length === 0 : cell.kind === 'blob');
  if (label === undefined) {
    const look = `${isDescription ? ' described' : ''}${isNumber && column.valueType !== 'boolean' && !column.lookup?.isNamed ? ' number' : ''}`;
    return <span className={`cell-text${look}`}>{text}</span>;
  }
  return (
    <span className="cell-text">
      <span className="cell-key">{text}</span>{' '}
      {label ?? (
        <span className="dangling" title={`${column.lookup?.relation.parent.name} has no row with this key`}>
          <Icon source={warningIcon} /> no such row
        </span>
      )}
    </span>
  );
}
