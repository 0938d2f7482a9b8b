import columnsIcon from '@fluentui/svg-icons/icons/table_settings_16_regular.svg?raw';
import hideIcon from '@fluentui/svg-icons/icons/eye_off_16_regular.svg?raw';
import { showDialog } from '../../base/controls/dialog';
import { activeRecords, onRecords } from '../../workspace/records/model/active-records';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { selectedRange, shownColumns } from '../../workspace/records/model/selection';
import { defineActions } from '../../workspace/shell/features';
import { ColumnChooser } from './column-chooser';
import { changeEach, fitColumns, hideColumns, isFrozen, moveColumn, neighbourOf } from './column-layout';
import { RenameDialog, RowHeightDialog } from './layout-dialogs';

const isGrid = ({ state }: RecordSet): boolean => state.view === 'grid';

function isCurrentFrozen(records: RecordSet | undefined): boolean {
  return records !== undefined && isFrozen(records.state, records.state.ordinal);
}

export const layoutActions = defineActions([
  {
    id: 'layout.choose',
    label: 'Choo&se columns…',
    icon: columnsIcon,
    menu: ['Layout', 1],
    places: { header: 5 },
    ...onRecords((records) => showDialog((close) => <ColumnChooser records={records} close={close} />)),
  },
  {
    id: 'layout.hide',
    label: '&Hide column',
    icon: hideIcon,
    menu: ['Layout', 1],
    places: { header: 5 },
    ...onRecords(
      (records) => hideColumns(records, selectedRange(records.state).columns),
      ({ state }) => shownColumns(state).length > 1,
    ),
  },
  {
    id: 'layout.showAll',
    label: 'Show all colum&ns',
    synonyms: 'unhide',
    menu: ['Layout', 1],
    places: { header: 5 },
    ...onRecords(
      (records) => changeEach(records, records.state.columns, { hidden: false }),
      ({ state }) => state.columns.some(({ isHidden }) => isHidden),
    ),
  },
  {
    id: 'layout.freeze',
    label: 'Free&ze column',
    menu: ['Layout', 2],
    places: { header: 6 },
    checked: () => isCurrentFrozen(activeRecords()),
    ...onRecords(
      (records) => changeEach(records, selectedRange(records.state).columns, { frozen: !isCurrentFrozen(records) }),
      isGrid,
    ),
  },
  {
    id: 'layout.moveLeft',
    label: 'Mo&ve column left',
    menu: ['Layout', 2],
    places: { header: 6 },
    ...onRecords(
      (records) => moveColumn(records, -1),
      ({ state }) => neighbourOf(state, -1) !== undefined,
    ),
  },
  {
    id: 'layout.moveRight',
    label: 'Move column ri&ght',
    menu: ['Layout', 2],
    places: { header: 6 },
    ...onRecords(
      (records) => moveColumn(records, 1),
      ({ state }) => neighbourOf(state, 1) !== undefined,
    ),
  },
  {
    id: 'layout.rename',
    label: '&Rename column…',
    menu: ['Layout', 2],
    places: { header: 6 },
    ...onRecords((records) => {
      const column = records.currentColumn;
      return column && showDialog((close) => <RenameDialog {...{ records, column, close }} />);
    }),
  },
  {
    id: 'layout.fit',
    label: 'F&it column to contents',
    synonyms: 'autofit width',
    menu: ['Layout', 3],
    places: { header: 6 },
    ...onRecords((records) => fitColumns(records, selectedRange(records.state).columns), isGrid),
  },
  {
    id: 'layout.fitAll',
    label: 'Fit &all columns',
    synonyms: 'autofit width',
    menu: ['Layout', 3],
    ...onRecords((records) => fitColumns(records, shownColumns(records.state)), isGrid),
  },
  {
    id: 'layout.rowHeight',
    label: 'Row heigh&t…',
    menu: ['Layout', 4],
    ...onRecords((records) => showDialog((close) => <RowHeightDialog records={records} close={close} />), isGrid),
  },
  {
    id: 'layout.wrap',
    label: '&Wrap text',
    menu: ['Layout', 4],
    checked: () => activeRecords()?.state.looks.wraps ?? false,
    ...onRecords((records) => {
      const { wraps, rowLines, ...looks } = records.state.looks;
      // Nothing could wrap in rows of one line.
      records.setLooks({ ...looks, rowLines: rowLines === 1 && !wraps ? undefined : rowLines, wraps: !wraps });
    }, isGrid),
  },
  {
    id: 'layout.reset',
    label: 'R&eset the layout',
    menu: ['Layout', 5],
    ...onRecords(
      (records) => records.setLooks({ filterRow: records.state.looks.filterRow }),
      ({ state }) => Object.keys(state.looks).some((key) => key !== 'filterRow'),
    ),
  },
]);
