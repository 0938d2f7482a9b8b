import './images.css';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useId, useMemo, useRef, useState } from 'react';
import { attempt } from '../../base/controls/message-box';
import { VirtualList } from '../../base/controls/virtual-list';
import { cellValue } from '../../workspace/records/cells/cell-value';
import { defaultTemplate, parseTemplate } from '../../workspace/records/cells/template';
import { mayBePicture, preferredColumn } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';
import { useRecords, useWanted } from '../../workspace/records/model/use-records';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { copyPictureAtKey } from '../../workspace/values/copy-value';
import type { ValueRef } from '../../workspace/values/read-bytes';
import { useSize } from '../../workspace/values/use-size';
import { enlargeValue } from '../../workspace/values/value-viewer';
import { GalleryBar } from './gallery-bar';
import { galleryColumns } from './suitability';
import { Tile } from './tile';
import { TILE, movedTile, tilesAcross } from './wall';

/** Rows beyond those on screen that are kept loaded, so that captions are there when they scroll in. */
const LOOK_AHEAD = 50;

/** Until the user chooses one, a record's name alone, without the parents that a list box would add. */
function captionTemplate(state: RecordState): string {
  const columns = state.columns.map((column) => ({ ...column, lookup: undefined }));
  return state.choices.template ?? defaultTemplate({ ...state, columns });
}

/** A wall of captioned thumbnails, of which only those on screen exist. */
export function Gallery({ records }: { records: RecordSet }): ReactNode {
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const across = tilesAcross(width);
  const count = useRecords(records, (state) => state.count);
  const position = useRecords(records, (state) => state.position);
  const columns = useRecords(records, (state) => state.columns);
  const column = useRecords(records, (state) => preferredColumn(galleryColumns(state), state));
  const template = useRecords(records, captionTemplate);
  const isEmpty = useRecords(records, (state) => state.count === 0 && !state.isLoading && !state.error);
  const caption = useMemo(() => parseTemplate(template, columns), [template, columns]);
  const [[firstRow, rows], setRange] = useState([0, 0]);
  const first = Math.max(Math.floor((firstRow * across) / LOOK_AHEAD) - 1, 0) * LOOK_AHEAD;
  useWanted(records, first, rows * across + 3 * LOOK_AHEAD);
  const onRange = useCallback((start: number, length: number) => setRange([start, length]), []);

  // The picture is the current cell, so that the value pane, the menus and pasting all apply to it.
  const ordinal = column?.ordinal;
  useEffect(() => records.moveTo({ ordinal }), [records, ordinal]);
  if (!column) return null;

  function currentValue(): ValueRef | undefined {
    const row = records.currentRow;
    return row && column && cellValue(records, row, records.state.position, column);
  }

  function enlarge(): void {
    const value = currentValue();
    if (value) void enlargeValue(value);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || (event.ctrlKey && event.key.startsWith('Page'))) return;
    const value = currentValue();
    if (value && mayBePicture(value.cell)) copyPictureAtKey(event, value);
    const moved = movedTile(event.key, position, { count, across, height });
    if (moved !== undefined) records.moveTo({ position: moved });
    else if (event.key === 'End') attempt(() => records.moveToLast());
    else if (event.key === 'Enter' || event.key === ' ') enlarge();
    else return;
    event.preventDefault();
  }

  const renderRow = (row: number): ReactNode => (
    <div
      key={row}
      className="tile-row"
      role="presentation"
      style={{ height: TILE.height, gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
    >
      {Array.from({ length: Math.min(across, count - row * across) }, (_, index) => {
        const tile = row * across + index;
        return <Tile key={tile} id={`${id}-${tile}`} position={tile} {...{ records, column, caption }} />;
      })}
    </div>
  );
  const currentRow = Math.floor(position / across);
  const isCurrentShown = count > 0 && currentRow >= firstRow && currentRow < firstRow + rows;
  return (
    <>
      <GalleryBar records={records} column={column} />
      <div ref={element} className="gallery stack fill">
        {isEmpty && <div className="gallery-empty muted">No rows.</div>}
        {width > 0 && (
          <VirtualList
            className="fill"
            role="listbox"
            aria-label={`Pictures of ${records.title}`}
            aria-activedescendant={isCurrentShown ? `${id}-${position}` : undefined}
            data-pane
            tabIndex={0}
            count={Math.ceil(count / across)}
            rowHeight={TILE.height}
            current={currentRow}
            renderRow={renderRow}
            onRange={onRange}
            onKeyDown={onKeyDown}
            onDoubleClick={({ target }) => target instanceof Element && target.closest('.tile') && enlarge()}
            onContextMenu={(event) => showContextMenu('cell', event)}
          />
        )}
      </div>
    </>
  );
}
