import { type ReactNode, useState } from 'react';
import type { RowQuery } from '../../../shared/ipc/browsing';
import type { FolderExport } from '../../../shared/ipc/pictures';
import { describeExport } from '../../../shared/pictures/export-report';
import { counted } from '../../../shared/values/text';
import type { RecordColumn } from '../../../shared/views/layout';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { CheckBox, DropDown, Field } from '../../base/controls/fields';
import { attempt } from '../../base/controls/message-box';
import { withProgress } from '../../base/controls/progress-dialog';
import { chooseFile } from '../../base/files/choose-file';
import { type Written, reportWritten } from '../../base/files/report-written';
import { call } from '../../base/ipc/call';
import { binaryColumns, preferredColumn } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { ColumnChoice, keyOptions } from './choices';

const WHEN_EXISTS = [
  { value: 'keepBoth', label: 'Keep both, and number the new one' },
  { value: 'skip', label: 'Leave it, and skip the picture' },
  { value: 'replace', label: 'Replace it' },
] as const;

interface ExportDialogProps {
  records: RecordSet;
  query: RowQuery;
  column: RecordColumn;
  close(outcome?: Written): void;
}

function ExportDialog({ records, query, column: firstColumn, close }: ExportDialogProps): ReactNode {
  const [columns] = useState(() => binaryColumns(records.state));
  const [options] = useState(() => [...keyOptions(records.state, columns), { value: [], label: '(the row’s number)' }]);
  const [column, setColumn] = useState(firstColumn);
  const [keys, setKeys] = useState(options[0]?.value ?? []);
  const [folder, setFolder] = useState('');
  const [whenExists, setWhenExists] = useState<FolderExport['whenExists']>('keepBoth');
  const [isStored, setIsStored] = useState(false);
  const total = useRecords(records, ({ count, isCounted }) => (isCounted ? count : undefined));

  async function browse(): Promise<void> {
    const chosen = await chooseFile({ mode: 'folder', title: 'Export pictures to' });
    if (chosen !== undefined) setFolder(chosen);
  }

  async function run(): Promise<void> {
    const request = { query, ordinal: column.ordinal, keys: keys.map(({ ordinal }) => ordinal), whenExists };
    const { path } = await call('files.locate', { folder: '.', name: folder.trim() });
    const report = await withProgress('Exporting pictures', ({ signal, onUpdate }) =>
      call(
        'images.export',
        { ...request, folder: path, form: isStored ? 'stored' : 'plain' },
        { signal, onUpdate: (progress) => onUpdate({ ...progress, total }) },
      ),
    );
    close({ path, report: describeExport(report, path) });
  }

  const isFiltered = Boolean(query.find || query.filters?.length);
  return (
    <Dialog
      title={`Export pictures of ${records.title}`}
      width={540}
      okLabel="Export"
      okDisabled={folder.trim() === ''}
      onOk={run}
      onCancel={() => close()}
      aside={
        total !== undefined && <span className="muted">{counted(total, isFiltered ? 'matching row' : 'row')}</span>
      }
    >
      <div className="fields">
        <Field label="To the folder">
          <span className="line">
            <input
              className="fill"
              aria-label="To the folder"
              value={folder}
              onChange={(event) => setFolder(event.target.value)}
            />
            <button type="button" onClick={() => attempt(browse)}>
              Browse…
            </button>
          </span>
        </Field>
        <Field label="From the column">
          <ColumnChoice columns={columns} value={column} onChange={setColumn} />
        </Field>
        <Field label="Name files after">
          <DropDown options={options} value={keys} onChange={setKeys} />
        </Field>
        <Field label="If a file exists">
          <DropDown options={WHEN_EXISTS} value={whenExists} onChange={setWhenExists} />
        </Field>
        <CheckBox label="Write the stored bytes, with any OLE wrapper" checked={isStored} onChange={setIsStored} />
      </div>
    </Dialog>
  );
}

export async function exportPictures(records: RecordSet): Promise<void> {
  const { query, state } = records;
  const column = preferredColumn(binaryColumns(state), state);
  if (!query || !column) return;
  const outcome = await showDialog<Written>((close) => <ExportDialog {...{ records, query, column, close }} />);
  if (outcome) await reportWritten('Pictures exported', outcome);
}
