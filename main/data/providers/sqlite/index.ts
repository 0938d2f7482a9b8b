import type { Provider } from '../../seam/provider';
import { catalog } from './catalog/catalog';
import { targets } from './commands/target';
import { dialect } from './sql/dialect';
import { packing } from './sql/packing';
import { planning } from './sql/planning';
import { syntax } from './sql/syntax';
import { writing } from './writing';

export const sqlite: Provider = {
  id: 'sqlite',
  name: 'SQLite',
  fileExtensions: ['db', 'sqlite', 'sqlite3', 'db3', 's3db', 'mbtiles', 'gpkg'],
  capabilities: {
    defaultSchema: '',
    procedures: false,
    isolationLevels: ['serializable'],
    nestedTransactions: false,
    continuesAfterError: false,
    interruptible: false,
    looseTypes: true,
    enforcesReadOnly: true,
    maxParameters: 32766,
    // The driver lowers SQLite's own limit to the longest JavaScript string.
    maxValueSize: 500 * 1024 * 1024,
  },
  syntax,
  targets,
  catalog,
  dialect,
  writing,
  planning,
  packing,
  loadDriver: async () => (await import('./commands/driver')).driver,
};
