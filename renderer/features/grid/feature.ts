import { onDemand } from '../../base/controls/on-demand';
import { afterPaint } from '../../base/controls/use-after-paint';
import type { RecordFeature } from '../../workspace/records/model/record-features';
import type { Database } from '../../workspace/shell/database';

const DataGrid = onDemand(async () => (await import('./data-grid')).DataGrid);

let isPrepared = false;

/** After the list of tables, which need not wait for it, and before anyone has chosen one. */
async function prepareGrid(database: Database): Promise<void> {
  if (isPrepared) return;
  isPrepared = true;
  await database.ready;
  await afterPaint();
  const [{ warmUp }] = await Promise.all([import('./warm-up'), DataGrid.preload()]);
  if (!document.querySelector('.records')) warmUp(database);
}

export const gridFeature = {
  recordViews: [{ id: 'grid', title: 'Grid', View: DataGrid, startsEarly: true }],
  // A failure to load is shown by the first grid that is needed.
  onDatabaseOpened: (database) => void prepareGrid(database).catch(() => undefined),
} satisfies RecordFeature;
