import addedIcon from '@fluentui/svg-icons/icons/add_12_regular.svg';
import currentIcon from '@fluentui/svg-icons/icons/caret_right_12_filled.svg';
import deletedIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg';
import changedIcon from '@fluentui/svg-icons/icons/edit_12_regular.svg';
import problemIcon from '@fluentui/svg-icons/icons/error_circle_12_filled.svg';
import type { CustomCellRendererProps } from 'ag-grid-react';
import type { MouseEvent, ReactNode } from 'react';
import { Icon } from '../controls/icon';
import type { RecordSet } from '../records/record-set';
import { shownColumns } from '../records/selection';
import { useRecords, useRow } from '../records/use-records';
import { showContextMenu } from '../shell/context-menu';

const MARKS = { added: addedIcon, changed: changedIcon, deleted: deletedIcon };

/** Marks the current row and staged changes. A click selects the row, and with Shift the rows up to it. */
export function RowHeader({ records, node }: CustomCellRendererProps & { records: RecordSet }): ReactNode {
  const position = node.rowPinned ? -1 : (node.rowIndex ?? 0);
  const row = useRow(records, position);
  const isCurrent = useRecords(records, (state) => state.position === position);

  function selectRows(event: MouseEvent): void {
    const { state } = records;
    const columns = shownColumns(state);
    const from = event.shiftKey ? (state.anchor ?? state).position : position;
    records.moveTo({ position, ordinal: columns[0]?.ordinal });
    records.store.setState({ anchor: { position: from, ordinal: columns.at(-1)?.ordinal ?? 0 } });
  }

  if (node.rowPinned) return <div className="row-header" />;
  const icon = (row?.problem && problemIcon) || (row?.mark && MARKS[row.mark]) || (isCurrent && currentIcon);
  const description = row?.problem ?? row?.mark;
  return (
    <div
      className={`row-header${row?.problem ? ' invalid' : ''}`}
      title={description}
      {...(description && { role: 'img', 'aria-label': description })}
      onMouseDown={selectRows}
      onContextMenu={(event) => showContextMenu('cell', event)}
    >
      {icon && <Icon source={icon} />}
    </div>
  );
}
