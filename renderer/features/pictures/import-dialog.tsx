import './images.css';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import type { Table } from '../../../shared/catalog';
import { type ReportedFile, closingText, isWritten } from '../../../shared/pictures/import-report';
import { counted } from '../../../shared/values/text';
import type { RecordColumn } from '../../../shared/views/layout';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { CheckBox, DropDown, Field } from '../../base/controls/fields';
import { inform } from '../../base/controls/message-box';
import { Notice } from '../../base/controls/notice';
import { withProgress } from '../../base/controls/progress-dialog';
import { chooseFile } from '../../base/files/choose-file';
import { call } from '../../base/ipc/call';
import { useLoad } from '../../base/ipc/use-load';
import { preferredColumn } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { ColumnChoice, keyOptions } from './choices';
import { FileList } from './file-list';
import { importColumns } from './suitability';

interface ImportDialogProps {
  records: RecordSet;
  table: Table;
  folder: string;
  column: RecordColumn;
  close(files?: ReportedFile[]): void;
}

function ImportDialog({ records, table, folder, column: firstColumn, close }: ImportDialogProps): ReactNode {
  const { database } = records;
  const [columns] = useState(() => importColumns(records.state));
  const [options] = useState(() => [
    ...keyOptions(records.state, columns),
    { value: [], label: '(nothing: add a row for each file)' },
  ]);
  const [column, setColumn] = useState(firstColumn);
  // An empty table has nothing to match, and its new rows are better named by text than numbered by their files.
  const isEmpty = records.state.count === 0;
  const named = isEmpty && options.find(({ value }) => value.length === 1 && value[0]?.valueType === 'text');
  const [keys, setKeys] = useState((named || options[0])?.value ?? []);
  const [inserts, setInserts] = useState(isEmpty);
  const [replaces, setReplaces] = useState(true);
  const [wrap, setWrap] = useState(false);
  const insert = inserts || keys.length === 0;
  const request = useMemo(
    () => ({
      database: database.handle,
      table: { schema: table.schema, name: table.name },
      column: column.name,
      folder,
      keys: keys.map(({ name }) => name),
      insert,
      keepExisting: !replaces,
      wrap,
    }),
    [database, table, column, folder, keys, insert, replaces, wrap],
  );
  const { value: preview, error } = useLoad(
    useCallback((signal) => call('images.previewImport', request, { signal }), [request]),
  );
  const count = preview?.files.filter(isWritten).length ?? 0;

  async function run(): Promise<void> {
    try {
      close(await withProgress('Importing pictures', (control) => call('images.import', request, control)));
    } finally {
      database.rowsChanged();
    }
  }

  return (
    <Dialog
      title={`Import pictures into ${records.title}`}
      width={720}
      okLabel={count > 0 ? `Import ${counted(count, 'picture')}` : 'Import'}
      okDisabled={count === 0}
      onOk={run}
      onCancel={() => close()}
      aside={<span className="muted">Saved at once, in one transaction.</span>}
    >
      <div className="fields">
        <Field label="From">
          <input readOnly value={folder} />
        </Field>
        <Field label="Into the column">
          <ColumnChoice columns={columns} value={column} onChange={setColumn} />
        </Field>
        <Field label="Match file names to">
          <DropDown options={options} value={keys} onChange={setKeys} />
        </Field>
        <CheckBox
          label="Add a row for each file that has none"
          checked={insert}
          disabled={keys.length === 0}
          onChange={setInserts}
        />
        <CheckBox
          label="Replace values that are already there"
          checked={replaces}
          disabled={keys.length === 0}
          onChange={setReplaces}
        />
        {(wrap || preview?.suitsWrapping) && (
          <CheckBox
            label="Wrap bitmaps for Access, like this column’s other pictures"
            checked={wrap}
            onChange={setWrap}
          />
        )}
      </div>
      <div className="import-preview stack">
        {error ? <Notice>{error}</Notice> : <FileList files={preview?.files} />}
      </div>
    </Dialog>
  );
}

export async function importPictures(records: RecordSet): Promise<void> {
  const { table } = records.state;
  const column = preferredColumn(importColumns(records.state), records.state);
  if (!table || !column) return;
  const folder = await chooseFile({ mode: 'folder', title: 'Import pictures from' });
  if (folder === undefined) return;
  const files = await showDialog<ReportedFile[]>((close) => (
    <ImportDialog {...{ records, table, folder, column, close }} />
  ));
  if (files) await inform(`${counted(files.filter(isWritten).length, 'picture')} imported`, closingText(files));
}
