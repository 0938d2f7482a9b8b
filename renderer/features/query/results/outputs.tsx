import { type ReactNode, useCallback } from 'react';
import type { ResultInfo } from '../../../../shared/ipc/query';
import { call } from '../../../base/ipc/call';
import { useLoad } from '../../../base/ipc/use-load';
import { cellText } from '../../../workspace/records/cells/cell-text';

/** A procedure's output parameters and return value, which stay in sight above its other results. */
export function Outputs({ result: { handle, columns } }: { result: ResultInfo }): ReactNode {
  const { value: page } = useLoad(
    useCallback(
      (signal) =>
        call('rows.page', { query: { source: { kind: 'result', result: handle } }, offset: 0, count: 1 }, { signal }),
      [handle],
    ),
  );
  const cells = page?.rows[0]?.cells;
  return (
    <div className="bar outputs selectable" role="group" aria-label="Output values">
      {cells?.map((cell, ordinal) => {
        const column = columns[ordinal];
        return (
          column && (
            <span key={ordinal} className="clipped">
              <span className="muted">{column.name} =</span> {cellText(cell, { ...column, format: 'plain' })}
            </span>
          )
        );
      })}
    </div>
  );
}
