import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { isWhole } from '../../../shared/values/cell';
import { titleOf } from '../../../shared/views/layout';
import { ToolButton } from '../../base/controls/tool-button';
import { showContextMenu } from '../shell/context-menu';
import { ValueViewer } from '../values/value-viewer';
import { cellValue } from './cells/cell-value';
import { fileDropProps } from './cells/file-drop';
import { holdsBytes, pictureColumns } from './model/pictures';
import type { RecordSet } from './model/record-set';
import type { RecordState } from './model/record-state';
import { useCurrentRow, useRecords } from './model/use-records';

export function showsValuePane(state: RecordState): boolean {
  return state.showsValuePane ?? (!state.link && pictureColumns(state).length > 0);
}

/** The whole of the current cell. A pane that opened by itself, for pictures, stays on the row's picture instead. */
export function ValuePane({ records }: { records: RecordSet }): ReactNode {
  const row = useCurrentRow(records);
  const position = useRecords(records, (state) => state.position);
  const column = useRecords(records, (state) => {
    const current = state.columns[state.ordinal];
    const isPlain = current?.valueType !== 'binary' && isWhole(row?.cells[state.ordinal] ?? null);
    return (state.showsValuePane === undefined && isPlain && pictureColumns(state)[0]) || current;
  });
  if (!column) return null;
  const value = row && cellValue(records, row, position, column);
  // What is pasted or chosen from a menu then applies to the value that is shown.
  const select = (): void =>
    records.state.ordinal === column.ordinal ? undefined : records.moveTo({ ordinal: column.ordinal });
  const Tools = records.editor?.ValueTools;
  return (
    <section
      className="stack fill value-pane"
      aria-label={`Value in ${records.title}`}
      onFocus={select}
      onMouseDown={select}
      onContextMenu={(event) => holdsBytes(column, value?.cell) && showContextMenu('cell', event)}
      {...fileDropProps(records, position, column)}
    >
      <div className="bar">
        <span className="fill clipped pane-title">{titleOf(column)}</span>
        <ToolButton label="Hide the value" icon={closeIcon} onClick={() => records.showValuePane(false)} />
      </div>
      {value && <ValueViewer value={value} tools={Tools && <Tools position={position} ordinal={column.ordinal} />} />}
    </section>
  );
}
