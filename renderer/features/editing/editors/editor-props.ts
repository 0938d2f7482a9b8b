import type { RecordColumn } from '../../../workspace/records/model/layout';
import type { CellEditorProps, ViewRow } from '../../../workspace/records/model/record-editor';
import type { EditedTable } from '../changes/edited-table';

/** One set of editors serves the grid and the form. In a cell there is `onDone`, and in the form an `id`. */
export interface EditorProps extends Partial<Pick<CellEditorProps, 'typed' | 'onDone'>> {
  table: EditedTable;
  row: ViewRow;
  position: number;
  column: RecordColumn;
  id?: string;
}
