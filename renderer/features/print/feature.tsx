import printIcon from '@fluentui/svg-icons/icons/print_16_regular.svg?raw';
import { showDialog } from '../../base/controls/dialog';
import { withProgress } from '../../base/controls/progress-dialog';
import { onRecords } from '../../workspace/records/model/active-records';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { type Feature, defineActions } from '../../workspace/shell/features';

async function printRecord(records: RecordSet): Promise<void> {
  const [{ readSheet }, { PrintDialog }] = await Promise.all([import('./sheet'), import('./print-dialog')]);
  const sheet = await withProgress('Reading the record', ({ signal }) => readSheet(records, signal));
  await showDialog((close) => <PrintDialog sheet={sheet} close={close} />);
}

export const printFeature = {
  actions: defineActions([
    {
      id: 'record.print',
      label: 'Print or save the record as PD&F…',
      icon: printIcon,
      shortcut: 'Ctrl+P',
      menu: ['File', 5],
      places: { cell: 7 },
      ...onRecords(printRecord, ({ currentRow }) => currentRow !== undefined && currentRow.mark !== 'added'),
    },
  ]),
} satisfies Feature;
