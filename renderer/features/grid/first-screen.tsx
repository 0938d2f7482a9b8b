import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { ROW_HEIGHT } from '../../base/controls/list-keys';
import { CellContent } from '../../workspace/records/cells/cell-content';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';

/** The rows that fit, as a still picture. They are on screen in half the time that AG Grid takes to start behind them. */
export function FirstScreen({ records, definitions }: { records: RecordSet; definitions: ColDef[] }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  const columns = useRecords(records, (state) => state.columns);
  const rowsThatFit = (): ViewRow[] =>
    Array.from({ length: size.height / ROW_HEIGHT }, (_, position) => records.rowAt(position) ?? []).flat();
  const rows = useRecords(records, useShallow(rowsThatFit));
  useLayoutEffect(() => {
    if (element.current) setSize({ width: element.current.clientWidth, height: element.current.clientHeight });
  }, []);

  let left = 0;
  const strips = definitions.map(({ colId, width = 0 }) => {
    const column = columns[Number(colId)];
    if (left > size.width || rows.length === 0) return null;
    left += width;
    return (
      <div key={colId} className={column ? undefined : 'row-headers'} style={{ width }}>
        <div className="heading">
          <span className="clipped">{column?.name}</span>
        </div>
        {rows.map((row, position) => (
          <div key={position}>{column && <CellContent row={row} column={column} />}</div>
        ))}
      </div>
    );
  });
  return (
    <div ref={element} className="first-screen" aria-hidden>
      {strips}
    </div>
  );
}
