import addedIcon from '@fluentui/svg-icons/icons/add_12_regular.svg?raw';
import currentIcon from '@fluentui/svg-icons/icons/caret_right_12_filled.svg?raw';
import deletedIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg?raw';
import changedIcon from '@fluentui/svg-icons/icons/edit_12_regular.svg?raw';
import problemIcon from '@fluentui/svg-icons/icons/error_circle_12_filled.svg?raw';
import type { MouseEvent, ReactNode } from 'react';
import { Icon } from '../../base/controls/icon';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { shownColumns } from '../../workspace/records/model/selection';
import { showContextMenu } from '../../workspace/shell/context-menu';

export const ROW_HEADER_WIDTH = 24;

interface RowHeaderProps {
  records: RecordSet;
  /** -1 in the totals row. */
  position: number;
  row: ViewRow | undefined;
  isCurrent: boolean;
}

const MARKS = { added: addedIcon, changed: changedIcon, deleted: deletedIcon };

/** Marks the current row and staged changes. A click selects the row, and with Shift the rows up to it. */
export function RowHeader({ records, position, row, isCurrent }: RowHeaderProps): ReactNode {
  function selectRows(event: MouseEvent): void {
    if (position < 0) return;
    const { state } = records;
    const columns = shownColumns(state);
    const from = event.shiftKey ? (state.anchor ?? state).position : position;
    records.moveTo({ position, ordinal: columns[0]?.ordinal });
    records.selectTo({ position: from, ordinal: columns.at(-1)?.ordinal ?? 0 });
  }

  const icon = (row?.problem && problemIcon) || (row?.mark && MARKS[row.mark]) || (isCurrent && currentIcon);
  const description = row?.problem ?? row?.mark;
  return (
    <div
      className={`row-header${row?.problem ? ' invalid' : ''}`}
      title={description}
      style={{ width: ROW_HEADER_WIDTH }}
      role="rowheader"
      aria-colindex={1}
      aria-label={position < 0 ? 'Totals' : [`Row ${position + 1}`, description].filter(Boolean).join(', ')}
      onMouseDown={selectRows}
      onContextMenu={(event) => showContextMenu('cell', event)}
    >
      {icon && <Icon source={icon} />}
    </div>
  );
}
