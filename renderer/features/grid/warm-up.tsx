import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { Row } from '../../../shared/ipc/browsing';
import type { Column } from '../../../shared/values/value';
import { layOutColumns } from '../../workspace/records/model/layout';
import { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';
import { RecordsView } from '../../workspace/records/records-view';
import type { Database } from '../../workspace/shell/database';
import { TabContext } from '../../workspace/shell/workspace';
import { DataGrid } from './data-grid';

const COLUMNS: Column[] = (['integer', 'text', 'decimal', 'date', 'text', 'float'] as const).map((valueType) => ({
  name: valueType,
  dataType: '',
  valueType,
}));
const ROW: Row = { cells: [1n, 'Text', '1.50', '2025-01-31', null, 0.5] };
const ROW_COUNT = 1000;
const LENGTH_MILLISECONDS = 400;

class SampleRecords extends RecordSet {
  pretend(state: Partial<RecordState>): void {
    this.writable.setState(state);
  }

  override rowAt(): Row {
    return ROW;
  }
}

/**
 * Draws a grid of made-up rows out of sight. The first grid of a page costs several times what a
 * later one does, for compiling code and loading styles and fonts, and this pays that while the user chooses a table.
 */
export function warmUp(database: Database): void {
  const records = new SampleRecords(database, { result: '', columns: COLUMNS, title: 'Warm-up' });
  const columns = layOutColumns(COLUMNS, [], records.state.choices, [ROW], undefined);
  const stage = Object.assign(document.createElement('div'), { className: 'warm-up stack', inert: true });
  const root = createRoot(document.body.appendChild(stage));
  flushSync(() =>
    root.render(
      <TabContext value="warm-up">
        <RecordsView records={records} />
      </TabContext>,
    ),
  );
  records.pretend({ columns, sample: Array(30).fill(ROW), count: ROW_COUNT, isCounted: true, isLoading: false });
  setTimeout(() => {
    stage.hidden = true;
    // AG Grid takes its styles out of the page with its last grid, so an empty one stays.
    records.pretend({ count: 0 });
    root.render(<DataGrid records={records} />);
  }, LENGTH_MILLISECONDS);
}
