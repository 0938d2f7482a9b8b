import { type ReactNode, useState } from 'react';
import { counted } from '../../../shared/values/text';
import { type RecordColumn, titleOf } from '../../../shared/views/layout';
import { MOST_ROW_LINES, MOST_TITLE_LENGTH } from '../../../shared/views/looks';
import { Dialog } from '../../base/controls/dialog';
import { CheckBox, DropDown, Field } from '../../base/controls/fields';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { changeEach } from './column-layout';

export interface LayoutDialogProps {
  records: RecordSet;
  close(): void;
}

const ROW_LINES = [
  { value: undefined, label: 'Automatic' },
  ...Array.from({ length: MOST_ROW_LINES }, (_, index) => ({ value: index + 1, label: counted(index + 1, 'line') })),
];

export function RenameDialog({ records, column, close }: LayoutDialogProps & { column: RecordColumn }): ReactNode {
  const [text, setText] = useState(titleOf(column));
  function apply(): void {
    const title = text.trim().slice(0, MOST_TITLE_LENGTH);
    changeEach(records, [column], { title: title === column.name ? undefined : title });
    close();
  }
  return (
    <Dialog title={`Rename ${column.name || 'the column'}`} width={400} onOk={apply} onCancel={close}>
      <div className="fields">
        <Field label="Title">
          <input
            value={text}
            placeholder={column.name}
            maxLength={MOST_TITLE_LENGTH}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
      </div>
      <p className="muted">The name in the database stays as it is. Leave the box empty to show that name.</p>
    </Dialog>
  );
}

export function RowHeightDialog({ records, close }: LayoutDialogProps): ReactNode {
  const [rowLines, setRowLines] = useState(records.state.looks.rowLines);
  const [wraps, setWraps] = useState(records.state.looks.wraps ?? false);
  function apply(): void {
    records.setLooks({ ...records.state.looks, rowLines, wraps });
    close();
  }
  return (
    <Dialog title="Row height" width={320} onOk={apply} onCancel={close}>
      <div className="fields">
        <Field label="Height">
          <DropDown<number | undefined> value={rowLines} options={ROW_LINES} onChange={setRowLines} />
        </Field>
      </div>
      <CheckBox label="Wrap text" checked={wraps} onChange={setWraps} />
    </Dialog>
  );
}
