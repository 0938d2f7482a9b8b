import descendingIcon from '@fluentui/svg-icons/icons/arrow_down_12_regular.svg?raw';
import loopIcon from '@fluentui/svg-icons/icons/arrow_repeat_all_16_regular.svg?raw';
import ascendingIcon from '@fluentui/svg-icons/icons/arrow_up_12_regular.svg?raw';
import expandedIcon from '@fluentui/svg-icons/icons/chevron_down_12_regular.svg?raw';
import collapsedIcon from '@fluentui/svg-icons/icons/chevron_right_12_regular.svg?raw';
import type { MouseEvent, ReactNode } from 'react';
import { formatCount } from '../../../shared/values/text';
import { type RecordColumn, titleOf } from '../../../shared/views/layout';
import { Icon } from '../../base/controls/icon';
import { CellContent } from '../../workspace/records/cells/cell-content';
import { cellValue } from '../../workspace/records/cells/cell-value';
import { fillTemplate } from '../../workspace/records/cells/template';
import { mayBePicture } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { Thumbnail } from '../../workspace/values/thumbnail';
import { cycleSort } from '../columns/sorting';
import { STEP, bandOf } from './band';
import type { Group } from './branch';
import { type Line, type FocusableLine, isFocusable } from './lines';
import { type Outline, isExpanded } from './outline';

const LOOP_TEXT = 'Already shown above: these rows refer to each other in a loop';

interface RowCellsProps {
  outline: Outline;
  line: Extract<Line, { kind: 'row' }>;
}

function Toggle({ outline, target }: { outline: Outline; target: FocusableLine }): ReactNode {
  const expanded = isExpanded(target);
  return (
    <span
      className="outline-toggle"
      onClick={() => outline.toggle(target)}
      onDoubleClick={(event) => event.stopPropagation()}
    >
      {expanded !== undefined && <Icon source={expanded ? expandedIcon : collapsedIcon} />}
    </span>
  );
}

/** The cells of a band's header. A click sorts, as in the grid. */
export function HeaderCells({ records, depth }: { records: RecordSet; depth: number }): ReactNode {
  const { names, nameWidth, columns } = bandOf(records);
  const cell = (column: RecordColumn, text: string, width: number, paddingLeft?: number): ReactNode => {
    const key = records.state.sort.find(({ ordinal }) => ordinal === column.ordinal);
    return (
      <div
        key={column.ordinal}
        role="columnheader"
        className="outline-cell"
        aria-sort={key && (key.descending ? 'descending' : 'ascending')}
        style={{ width, paddingLeft }}
        onClick={(event) => cycleSort(records, column, event.shiftKey)}
      >
        <span className="clipped">{text}</span>
        {key && <Icon source={key.descending ? descendingIcon : ascendingIcon} />}
      </div>
    );
  };
  const [first] = names;
  return (
    <>
      {first && cell(first, names.map(titleOf).join(' '), nameWidth + (depth + 1) * STEP, STEP)}
      {columns.map(({ column, width }, index) =>
        index === 0 && !first
          ? cell(column, titleOf(column), width + STEP, STEP)
          : cell(column, titleOf(column), width),
      )}
    </>
  );
}

function RowCells({ outline, line }: RowCellsProps): ReactNode {
  const { branch, position, band, depth } = line;
  const { records } = branch;
  const row = records.rowAt(position);
  const { names, nameWidth, columns } = bandOf(outline.recordsOfBand(band));
  const isLoop = row !== undefined && branch.closesLoop(row);
  const lead = isLoop ? (
    <span className="outline-toggle" role="img" aria-label={LOOP_TEXT} title={LOOP_TEXT}>
      <Icon source={loopIcon} />
    </span>
  ) : (
    <Toggle outline={outline} target={line} />
  );
  const cell = ({ ordinal }: RecordColumn, width: number, content: ReactNode, indent?: number): ReactNode => (
    <div
      key={ordinal}
      role="gridcell"
      className={`outline-cell ${records.state.ordinal === ordinal ? 'current' : ''}`}
      data-ordinal={ordinal}
      style={{ width, paddingLeft: indent }}
    >
      {indent !== undefined && lead}
      {content}
    </div>
  );
  const valueOf = (column: RecordColumn): ReactNode =>
    row && (
      <>
        {mayBePicture(row.cells[column.ordinal]) && (
          <span className="outline-thumbnail">
            <Thumbnail value={cellValue(records, row, position, column)} />
          </span>
        )}
        <CellContent row={row} column={column} />
      </>
    );
  const [first] = names;
  const name =
    row &&
    fillTemplate(
      names.flatMap((column) => [column, ' ']),
      row,
    );
  const nameCell = <span className="clipped outline-name">{name}</span>;
  return (
    <>
      {first && cell(first, nameWidth + (outline.lines.depthOf(band) + 1) * STEP, nameCell, depth * STEP)}
      {columns.map(({ column, width }, index) =>
        index === 0 && !first ? cell(column, width + STEP, valueOf(column), 0) : cell(column, width, valueOf(column)),
      )}
    </>
  );
}

function groupText({ source, count, branch }: Group): string {
  const state = branch?.records.state;
  const isFiltered = state !== undefined && state.filters.length > 0;
  const total = count === undefined ? '…' : formatCount(count);
  return `${source.title} (${isFiltered ? `${formatCount(state.count)} of ${total}, filtered` : total})`;
}

interface OutlineLineProps {
  outline: Outline;
  line: Line;
  id: string;
  /** Among all rows, from 1, the header's included. */
  rowIndex: number;
  isSelected: boolean;
}

export function OutlineLine({ outline, line, id, rowIndex, isSelected }: OutlineLineProps): ReactNode {
  const target = isFocusable(line) ? line : undefined;
  const hasCells = line.kind === 'row' || line.kind === 'header';
  const mark = line.kind === 'row' ? line.branch.records.rowAt(line.position)?.mark : undefined;

  function onMouseDown(event: MouseEvent): void {
    const ordinal = (event.target as HTMLElement).closest<HTMLElement>('[data-ordinal]')?.dataset.ordinal;
    if (target) outline.select(target, ordinal === undefined ? undefined : Number(ordinal));
  }

  return (
    <div
      id={id}
      role="row"
      className={`outline-line ${line.kind} ${mark ?? ''}`}
      aria-level={line.level}
      aria-rowindex={rowIndex}
      aria-expanded={target && isExpanded(target)}
      aria-selected={target && isSelected}
      style={{ marginLeft: (line.inset + (hasCells ? 0 : line.depth)) * STEP }}
      onMouseDown={onMouseDown}
      onDoubleClick={() => target && outline.toggle(target)}
    >
      {line.kind === 'header' && <HeaderCells records={line.band.records} depth={outline.lines.depthOf(line.band)} />}
      {line.kind === 'row' && <RowCells outline={outline} line={line} />}
      {line.kind === 'group' && (
        <div role="gridcell" className="outline-title">
          <Toggle outline={outline} target={line} />
          {groupText(line.group)}
        </div>
      )}
      {line.kind === 'problem' && (
        <div role="gridcell" className="outline-title">
          {line.text}
        </div>
      )}
    </div>
  );
}
