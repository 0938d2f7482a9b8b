import './outline.css';
import { type ReactNode, useCallback, useContext, useEffect, useId, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { identityOf } from '../../../shared/values/text';
import { ROW_HEIGHT } from '../../base/controls/list-keys';
import { Notice } from '../../base/controls/notice';
import { VirtualList } from '../../base/controls/virtual-list';
import { activateRecords, showRecords, useIsActive } from '../../workspace/records/model/active-records';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { RecordsStatus } from '../../workspace/records/records-status';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { TabContext } from '../../workspace/shell/workspace';
import { bandOf, widenBand } from './band';
import { Outline } from './outline';
import { handleOutlineKey } from './outline-keys';
import { HeaderCells, OutlineLine } from './outline-line';

/** A new outline, with nothing expanded, whenever other rows are asked for. */
function useOutline(records: RecordSet): Outline {
  const asked = useRecords(records, ({ filters, sort, find, link }) =>
    JSON.stringify([filters, sort, find, identityOf(link?.values ?? [])], (_key, value: unknown) =>
      typeof value === 'bigint' || typeof value === 'number' ? identityOf([value]) : value,
    ),
  );
  const lookups = useRecords(records, ({ columns }) => columns.map(({ lookup }) => lookup?.relation.name).join());
  const relations = useStore(records.database.store, (state) => JSON.stringify(state.choices.relations));
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The outline reads these from the record set as it starts.
  const outline = useMemo(() => new Outline(records), [records, asked, lookups, relations]);
  useEffect(() => outline.start(), [outline]);
  useStore(outline.store);
  return outline;
}

/** Keeps the rows on screen loaded, in whichever record sets they are, and their columns wide enough. */
function useVisibleLines(outline: Outline): (first: number, count: number) => void {
  const [[first, count], setRange] = useState([0, 0]);
  const { lines } = outline;
  for (let index = first; index < first + count; index++) {
    const line = lines.at(index);
    const row = line?.kind === 'row' && line.branch.records.rowAt(line.position);
    if (row) widenBand(bandOf(outline.recordsOfBand(line.band)), row);
  }
  useEffect(() => {
    const ranges = [...lines.rangesIn(first, count)];
    for (const [{ records }, range] of ranges) records.want(outline, range.first, range.count);
    return () => ranges.forEach(([{ records }]) => records.want(outline, 0, 0));
  }, [outline, lines, first, count]);
  return useCallback((start, length) => setRange([start, length]), []);
}

/** Menus act on the selected row, and so must know of a record set that only the outline shows. */
function InnerRecords({ records }: { records: RecordSet }): ReactNode {
  const tabId = useContext(TabContext);
  useEffect(() => {
    const withdraw = showRecords(tabId, records);
    activateRecords(tabId, records);
    return withdraw;
  }, [tabId, records]);
  return useIsActive(tabId, records) && <RecordsStatus records={records} />;
}

export function OutlineView({ records }: { records: RecordSet }): ReactNode {
  const tabId = useContext(TabContext);
  const id = useId();
  const header = useRef<HTMLDivElement>(null);
  const outline = useOutline(records);
  const onRange = useVisibleLines(outline);
  const { lines, roots, selected, selectedRecords, warning } = outline;
  const [top] = roots;
  const current = selected ? lines.indexOf(selected) : -1;
  const { ordinal } = selectedRecords.state;
  const activate = (): void => activateRecords(tabId, outline.selectedRecords);
  useEffect(() => {
    const cell = document.getElementById(id)?.querySelector('[aria-selected="true"] > .current');
    cell?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [id, ordinal]);

  return (
    <>
      {warning && <Notice kind="warning">{warning}</Notice>}
      {/* Outside the list, which owns it, so that it stays while the rows scroll. */}
      <div ref={header} className="outline-head">
        <div id={`${id}-head`} className="outline-line header" role="row" aria-rowindex={1}>
          {top && <HeaderCells records={records} depth={lines.depthOf(top)} />}
        </div>
      </div>
      <VirtualList
        id={id}
        className="outline fill"
        role="treegrid"
        aria-label={`Outline of ${records.title}`}
        aria-owns={`${id}-head`}
        aria-rowcount={lines.count + 1}
        aria-activedescendant={current >= 0 ? `${id}-${current}` : undefined}
        data-pane
        tabIndex={0}
        count={lines.count}
        rowHeight={ROW_HEIGHT}
        current={current}
        onRange={onRange}
        onFocus={activate}
        onMouseDown={activate}
        onKeyDown={(event) => handleOutlineKey(outline, current, event) && event.preventDefault()}
        onContextMenu={(event) => (selected?.kind === 'row' ? showContextMenu('cell', event) : event.preventDefault())}
        onScrollCapture={({ currentTarget }) => header.current?.scrollTo(currentTarget.scrollLeft, 0)}
        renderRow={(index) => {
          const line = lines.at(index);
          const place = { id: `${id}-${index}`, rowIndex: index + 2, isSelected: index === current };
          return line && <OutlineLine key={index} outline={outline} line={line} {...place} />;
        }}
      />
      {selectedRecords !== records && <InnerRecords records={selectedRecords} />}
    </>
  );
}
