import './form.css';
import type { ReactNode } from 'react';
import { Notice } from '../controls/notice';
import { Splitter } from '../controls/splitter';
import { pictureColumns } from '../records/pictures';
import type { RecordSet } from '../records/record-set';
import { useCurrentRow, useRecords } from '../records/use-records';
import { PictureField, ValueField } from './form-fields';
import { RecordList } from './record-list';

function CurrentRecord({ records }: { records: RecordSet }): ReactNode {
  const row = useCurrentRow(records);
  const position = useRecords(records, (state) => state.position);
  const columns = useRecords(records, (state) => state.columns);
  const sample = useRecords(records, (state) => state.sample);
  if (!row) return null;
  const pictures = pictureColumns({ columns, sample });
  const boxes = columns.filter((column) => column.valueType === 'binary' || pictures.includes(column));
  const shared = { records, row, position };
  return (
    <>
      {row.problem && <Notice>{row.problem}</Notice>}
      <div className="record-form fill">
        <div className="form-fields">
          {columns.map(
            (column) => !boxes.includes(column) && <ValueField key={column.ordinal} column={column} {...shared} />,
          )}
        </div>
        {boxes.length > 0 && (
          <div className="form-pictures stack">
            {boxes.map((column) => (
              <PictureField key={column.ordinal} column={column} {...shared} />
            ))}
          </div>
        )}
      </div>
    </>
  );
}

export function FormView({ records }: { records: RecordSet }): ReactNode {
  return (
    <div
      className="stack fill"
      data-pane
      tabIndex={-1}
      onFocus={({ target, currentTarget }) =>
        target === currentTarget && target.querySelector<HTMLElement>('[role="listbox"]')?.focus()
      }
    >
      <Splitter
        orientation="horizontal"
        label="Resize the list"
        firstSize={290}
        first={<RecordList records={records} />}
        second={<CurrentRecord records={records} />}
      />
    </div>
  );
}
