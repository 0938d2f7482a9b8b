import editIcon from '@fluentui/svg-icons/icons/edit_16_regular.svg?raw';
import importIcon from '@fluentui/svg-icons/icons/folder_arrow_left_16_regular.svg?raw';
import exportIcon from '@fluentui/svg-icons/icons/folder_arrow_right_16_regular.svg?raw';
import type { ReactNode } from 'react';
import type { RecordColumn } from '../../../shared/views/layout';
import { showDialog } from '../../base/controls/dialog';
import { ToolButton } from '../../base/controls/tool-button';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { runAction } from '../../workspace/shell/actions';
import { TemplateDialog } from '../form/template-dialog';
import { ColumnChoice } from './choices';
import { canImport, galleryColumns } from './suitability';

export function GalleryBar({ records, column }: { records: RecordSet; column: RecordColumn }): ReactNode {
  const hasRows = useRecords(records, (state) => state.count > 0);
  const choices = galleryColumns(records.state);
  return (
    <div className="bar gallery-bar">
      {choices.length > 1 && (
        <ColumnChoice
          label="Column with the pictures"
          columns={choices}
          value={column}
          onChange={({ ordinal }) => records.moveTo({ ordinal })}
        />
      )}
      <ToolButton
        label="Captions…"
        icon={editIcon}
        showsLabel
        onClick={() => void showDialog((close) => <TemplateDialog records={records} close={close} />)}
      />
      {canImport(records) && (
        <ToolButton label="Import a folder…" icon={importIcon} showsLabel onClick={() => runAction('images.import')} />
      )}
      <ToolButton
        label="Export to a folder…"
        icon={exportIcon}
        showsLabel
        disabled={!hasRows}
        onClick={() => runAction('images.export')}
      />
    </div>
  );
}
