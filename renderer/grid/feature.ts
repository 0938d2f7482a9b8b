import { onDemand } from '../controls/on-demand';
import type { Feature } from '../shell/features';

const DataGrid = onDemand(async () => (await import('./data-grid')).DataGrid);

export const gridFeature: Feature = {
  recordViews: [{ id: 'grid', title: 'Grid', View: DataGrid }],
  // After the list of tables, which need not wait for it, and before anyone has chosen one.
  onDatabaseOpened: (database) => void database.ready.then(DataGrid.preload).catch(() => undefined),
};
