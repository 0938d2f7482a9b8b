import descendingIcon from '@fluentui/svg-icons/icons/arrow_down_12_regular.svg?raw';
import ascendingIcon from '@fluentui/svg-icons/icons/arrow_up_12_regular.svg?raw';
import filterIcon from '@fluentui/svg-icons/icons/filter_12_regular.svg?raw';
import type { CustomHeaderProps } from 'ag-grid-react';
import { type ReactNode, useEffect } from 'react';
import { Icon } from '../../base/controls/icon';
import type { RecordColumn } from '../../workspace/records/model/layout';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { runAction } from '../../workspace/shell/actions';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { cycleSort } from '../columns/sorting';

interface ColumnHeaderProps extends CustomHeaderProps {
  records: RecordSet;
  recordColumn: RecordColumn;
}

export function ColumnHeader({ records, recordColumn, eGridHeader }: ColumnHeaderProps): ReactNode {
  const { name, dataType, ordinal, computed } = recordColumn;
  const key = useRecords(records, (state) => state.sort.find((candidate) => candidate.ordinal === ordinal));
  const isFiltered = useRecords(records, (state) => state.filters.some((filter) => filter.ordinal === ordinal));
  const direction = key && (key.descending ? 'descending' : 'ascending');
  useEffect(() => eGridHeader.setAttribute('aria-sort', direction ?? 'none'), [eGridHeader, direction]);
  return (
    <div
      className="column-header"
      title={`${name} ${computed ? '(computed)' : dataType}`}
      onMouseDown={() => records.moveTo({ ordinal })}
      onClick={(event) => cycleSort(records, recordColumn, event.shiftKey)}
      onContextMenu={(event) => showContextMenu('header', event)}
    >
      <span className={`clipped${name === '' || computed ? ' described' : ''}`}>{name || '(no name)'}</span>
      {key && <Icon source={key.descending ? descendingIcon : ascendingIcon} />}
      <span
        className={`header-filter${isFiltered ? ' active' : ''}`}
        title={`Filter ${name} (Ctrl+Shift+L)`}
        aria-hidden
        onClick={(event) => {
          event.stopPropagation();
          runAction('column.filter');
        }}
      >
        <Icon source={filterIcon} />
      </span>
    </div>
  );
}
